package dev.paceline.benchmarks.answer;

import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An answer, read once from first row to last, so that its size does not matter. */
public interface Rows extends AutoCloseable {
  List<String> labels();

  /** The next row, with cells as JDBC's {@code getObject} gives them, or null after the last. */
  @Nullable List<@Nullable Object> next() throws SQLException;

  @Override
  void close() throws SQLException;
}
