package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.answer.AnswerComparer;
import dev.paceline.benchmarks.answer.Ordering;
import dev.paceline.benchmarks.answer.Rows;
import java.sql.SQLException;
import java.util.Optional;

/** A SQL engine in a race. One thread loads it, and then asks it one query at a time. */
public interface Contender extends AutoCloseable {
  /** The time from sending a query to having read its last cell, and how many rows it gave. */
  record Run(double millis, long rows) {}

  String name();

  /** Makes a table ready for queries. */
  void load(CsvTable table) throws SQLException;

  /** Times a query, reading every cell and keeping none. */
  Run run(String sql) throws SQLException;

  Rows answer(String sql) throws SQLException;

  /** How far this engine's values may lie from trusted floating-point ones. */
  default double tolerance() {
    return AnswerComparer.TOLERANCE;
  }

  /** Runs the query here and on the referee, and describes the first difference, if any. */
  default Optional<String> differenceFrom(Contender referee, String sql) throws SQLException {
    Ordering ordering = Ordering.of(sql);
    try (Rows expected = referee.answer(ordering.unlimitedSql());
        Rows actual = answer(sql)) {
      return AnswerComparer.difference(expected, actual, ordering, tolerance());
    }
  }

  default void load(Workload workload) throws SQLException {
    for (CsvTable table : workload.tables()) {
      load(table);
    }
  }

  @Override
  void close() throws SQLException;
}
