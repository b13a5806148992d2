package dev.paceline.sql.internal.resolve;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a query can see beyond its own FROM clause: common tables, and the columns of the queries
 * around it. A chain of immutable links, innermost first, each of which adds one or the other.
 */
record Environment(
    Context context,
    @Nullable Environment parent,
    @Nullable CommonTable table,
    @Nullable Correlation correlation) {
  static Environment of(Context context) {
    return new Environment(context, null, null, null);
  }

  Environment with(CommonTable commonTable) {
    return new Environment(context, this, commonTable, null);
  }

  Environment within(Correlation outerQuery) {
    return new Environment(context, this, null, outerQuery);
  }

  /** Innermost first. */
  List<CommonTable> commonTables() {
    return links().map(Environment::table).filter(Objects::nonNull).toList();
  }

  /** Innermost first. */
  List<Correlation> outerQueries() {
    return links().map(Environment::correlation).filter(Objects::nonNull).toList();
  }

  /** Grows whenever something is read that differs from one evaluation of a query to the next. */
  int outerReads() {
    return outerQueries().stream().mapToInt(Correlation::reads).sum();
  }

  private Stream<Environment> links() {
    return Stream.iterate(this, Objects::nonNull, Environment::parent);
  }
}
