package dev.paceline.plan.internal.function;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** DuckDB as the source of expected values, which it gives as text. */
public final class DuckDb implements AutoCloseable {
  private final Connection connection;

  public DuckDb() {
    try {
      connection = DriverManager.getConnection("jdbc:duckdb:");
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    query("SET threads = 1");
  }

  public List<List<String>> query(String sql) {
    try (Statement statement = connection.createStatement()) {
      List<List<String>> rows = new ArrayList<>();
      ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
      while (result != null && result.next()) {
        List<String> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getString(column));
        }
        rows.add(row);
      }
      return rows;
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  public void load(String table, Schema schema, List<List<Object>> rows) {
    String columns =
        schema.fields().stream()
            .map(field -> field.name() + " " + field.type())
            .collect(Collectors.joining(", "));
    query("CREATE OR REPLACE TABLE " + table + " (" + columns + ")");
    StringJoiner values = new StringJoiner(", ");
    for (List<Object> row : rows) {
      values.add(
          row.stream()
              .map(value -> value == null ? "NULL" : "'" + ValueText.format(value) + "'")
              .collect(Collectors.joining(", ", "(", ")")));
    }
    query("INSERT INTO " + table + " VALUES " + values);
  }

  /** Whether a value is the one that DuckDB spells so. Floating values may differ by rounding. */
  public static boolean agrees(Object ours, String theirs) {
    if (ours == null || theirs == null) {
      return ours == null && theirs == null;
    }
    if (ours instanceof Double || ours instanceof Float) {
      double value = ((Number) ours).doubleValue();
      double expected =
          Double.parseDouble(theirs.replaceAll("-?nan", "NaN").replace("inf", "Infinity"));
      return Double.compare(value, ours instanceof Float ? (float) expected : expected) == 0
          || Math.abs(value - expected)
              <= 1e-9 * Math.max(1e-3, Math.min(Math.abs(value), Math.abs(expected)));
    }
    return ours instanceof BigDecimal decimal
        ? decimal.toPlainString().equals(new BigDecimal(theirs).toPlainString())
        : ValueText.format(ours).equals(theirs);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
