package dev.paceline.sql.internal.testing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.sql.internal.session.QueryControl;
import dev.paceline.sql.internal.session.Result;
import dev.paceline.sql.internal.session.Session;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A result as Java objects, in a form in which Paceline's and DuckDB's can be compared. */
public record Rows(List<String> names, List<List<Object>> values, List<String> warnings) {
  private static final java.math.MathContext COMPARED_DIGITS = new java.math.MathContext(12);

  /** Runs a statement. One that gives no rows has its update count as the only value. */
  public static Rows of(Session session, String sql, Object... parameters) {
    return under(new QueryControl(), session, sql, parameters);
  }

  public static Rows under(
      QueryControl control, Session session, String sql, Object... parameters) {
    try (Result result = session.execute(sql, Arrays.asList(parameters), control)) {
      if (!result.hasRows()) {
        return new Rows(List.of(), List.of(List.of(result.updateCount())), result.warnings());
      }
      Schema schema = result.schema();
      List<List<Object>> values = new ArrayList<>();
      while (result.hasNext()) {
        Batch batch = result.next();
        for (int row = 0; row < batch.rowCount(); row++) {
          List<Object> cells = new ArrayList<>();
          for (int column = 0; column < schema.size(); column++) {
            cells.add(JavaValues.get(batch.column(column), schema.type(column), row));
          }
          values.add(cells);
        }
      }
      return new Rows(schema.names(), values, result.warnings());
    }
  }

  public static Rows of(Connection duckDb, String sql) throws SQLException {
    try (java.sql.Statement statement = duckDb.createStatement()) {
      if (!statement.execute(sql)) {
        return new Rows(
            List.of(), List.of(List.of(Math.max(0L, statement.getUpdateCount()))), List.of());
      }
      ResultSet result = statement.getResultSet();
      List<String> names = new ArrayList<>();
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        names.add(result.getMetaData().getColumnLabel(column));
      }
      List<List<Object>> values = new ArrayList<>();
      while (result.next()) {
        List<Object> cells = new ArrayList<>();
        for (int column = 1; column <= names.size(); column++) {
          Object value = result.getObject(column);
          cells.add(
              value instanceof java.sql.Timestamp
                  ? result.getObject(column, LocalDateTime.class)
                  : value);
        }
        values.add(cells);
      }
      return new Rows(names, values, List.of());
    }
  }

  /** The only value of the only row. */
  public Object single() {
    assertThat(values).hasSize(1);
    return values.get(0).get(0);
  }

  /**
   * Each row with a bar between its values. Numbers lose trailing zeros, and doubles keep 12
   * digits.
   */
  public List<String> lines() {
    return values.stream().map(row -> row.stream().map(Rows::text).collect(joining("|"))).toList();
  }

  private static String text(Object value) {
    if (value == null) {
      return "NULL";
    }
    if ((value instanceof Double || value instanceof Float)
        && Double.isFinite(((Number) value).doubleValue())) {
      return text(new BigDecimal(value.toString()).round(COMPARED_DIGITS));
    }
    String text =
        ValueText.format(
            value instanceof BigDecimal decimal ? decimal.stripTrailingZeros() : value);
    return text.isEmpty() ? "(empty)" : text.replace("\n", "\\n");
  }
}
