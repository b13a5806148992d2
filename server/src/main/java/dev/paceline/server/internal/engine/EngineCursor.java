package dev.paceline.server.internal.engine;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.sql.internal.session.Result;
import org.jspecify.annotations.Nullable;

/** An engine's result, stopped as soon as it has given the rows that are wanted. */
final class EngineCursor implements Cursor {
  private final Result result;
  private final Heading heading;
  private long rowsLeft;

  /** Zero is no limit. */
  EngineCursor(Result result, long maxRows) {
    this.result = result;
    this.heading =
        result.hasRows()
            ? Heading.ofRows(result.schema(), result.warnings())
            : Heading.ofCount(result.updateCount(), result.warnings());
    this.rowsLeft = !result.hasRows() ? 0 : maxRows > 0 ? maxRows : Long.MAX_VALUE;
  }

  @Override
  public Heading heading() {
    return heading;
  }

  @Override
  public @Nullable Batch next() {
    while (rowsLeft > 0 && result.hasNext()) {
      Batch batch = result.next();
      if (batch.rowCount() >= rowsLeft) {
        batch = batch.slice(0, (int) rowsLeft);
        close();
      }
      rowsLeft -= batch.rowCount();
      if (batch.rowCount() > 0) {
        return batch;
      }
    }
    return null;
  }

  @Override
  public void close() {
    result.close();
  }
}
