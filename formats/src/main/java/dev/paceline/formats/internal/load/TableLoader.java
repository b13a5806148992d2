package dev.paceline.formats.internal.load;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.RddContext;

/** Loads tables. */
public final class TableLoader implements AutoCloseable {
  @SuppressWarnings("unused")
  public TableLoader(RddContext context) {}

  @SuppressWarnings("DoNotCallSuggester")
  public Snapshot load(TableDefinition definition, LoadSettings settings) {
    throw new QueryException(ErrorCode.NOT_SUPPORTED, "Cannot read " + definition.location());
  }

  public void forget(TableDefinition definition) {}

  @Override
  public void close() {}
}
