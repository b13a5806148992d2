package dev.paceline.formats.internal.jdbc;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.LiveRows;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.typed.FormatOptions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table or query of another database.
 *
 * @param source what follows FROM
 * @param splitBy the column whose range the partitions share out, if there are several
 */
public record JdbcTable(
    OtherDatabase database,
    String source,
    List<JdbcColumn> columns,
    @Nullable JdbcColumn splitBy,
    int partitions,
    long estimatedRows)
    implements LiveRows {
  private static final List<String> OPTIONS =
      Stream.concat(
              OtherDatabase.OPTIONS.stream(),
              Stream.of("query", "partition_column", "partitions", "format"))
          .toList();
  private static final int DEFAULT_PARTITIONS = 4;
  private static final int MAX_PARTITIONS = 256;
  private static final long ASSUMED_ROWS = 1 << 20;
  private static final int ASSUMED_BYTES = 12;

  /** Asks the database for the columns, and for no row. */
  public static TableData open(String url, Map<String, String> options, Consumer<String> warnings) {
    FormatOptions.check("A JDBC table", options.keySet(), OPTIONS);
    String query = options.get("query");
    if (query != null && options.containsKey("table")) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT, "Give the option table or the option query, not both.");
    }
    String source =
        query == null
            ? TableName.in(options).text()
            : "(" + query.replaceFirst(";\\s*$", "") + "\n) q";
    int partitions =
        FormatOptions.number(options, "partitions", DEFAULT_PARTITIONS, MAX_PARTITIONS);
    OtherDatabase database = new OtherDatabase(url, options);
    JdbcTable table =
        database.use(
            "Cannot read from",
            connection -> {
              List<JdbcColumn> found = JdbcColumn.of(connection, source);
              long rows = query == null ? new TableName(source).rowsByIndexes(connection) : 0;
              return new JdbcTable(
                  database,
                  source,
                  found,
                  splitBy(found, options),
                  partitions,
                  Math.max(ASSUMED_ROWS, rows));
            });
    List<JdbcColumn> columns = table.columns;
    columns.stream()
        .filter(column -> column.form() == JdbcColumn.Form.ROUNDED)
        .forEach(
            column ->
                warnings.accept(
                    "Column \"%s\" has no fixed scale or over 38 digits, so it is read as DOUBLE. Cast it in the option query to keep it exact."
                        .formatted(column.name())));
    ColumnStatistics unknown =
        new ColumnStatistics(
            1, table.estimatedRows / 10, false, false, Optional.empty(), ASSUMED_BYTES);
    return new TableData(
        schema(columns), Collections.nCopies(columns.size(), unknown), List.of(), table);
  }

  static Schema schema(List<JdbcColumn> columns) {
    Iterator<String> names =
        ColumnNames.distinct(columns.stream().map(JdbcColumn::name).toList()).iterator();
    return new Schema(
        columns.stream().map(column -> new Field(names.next(), column.type(), true)).toList());
  }

  private static @Nullable JdbcColumn splitBy(
      List<JdbcColumn> columns, Map<String, String> options) {
    String name = options.get("partition_column");
    if (name == null && !options.containsKey("partitions")) {
      return null;
    }
    List<JdbcColumn> suitable =
        columns.stream()
            .filter(
                column ->
                    column.type().storage() == DataType.Storage.INTEGRAL
                        && !column.type().mayExceedLong()
                        && column.form() != JdbcColumn.Form.OTHER)
            .toList();
    return suitable.stream()
        .filter(column -> column.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new QueryException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The option partition_column must name a column of exact numbers, dates or timestamps: one of %s."
                        .formatted(suitable.stream().map(JdbcColumn::name).toList())));
  }

  @Override
  public List<Part> parts(List<Integer> wanted, Filter filter, long limit) {
    List<JdbcColumn> selected = wanted.stream().map(columns::get).toList();
    List<Part> parts = new ArrayList<>();
    for (Filter share : splitBy == null ? List.<Filter>of(new All(List.of())) : shares(splitBy)) {
      parts.add(
          new JdbcQuery(
              database,
              selected,
              source,
              WhereClause.of(new All(List.of(share, filter)), columns),
              limit));
    }
    return parts;
  }

  /**
   * Equal stretches of the column's range. The outer two are open, and the first takes the nulls.
   */
  private List<Filter> shares(JdbcColumn column) {
    List<Object> bounds =
        database.use("Cannot read from", connection -> bounds(connection, column));
    int index = columns.indexOf(column);
    List<Filter> shares = new ArrayList<>();
    Filter above = new All(List.of());
    for (Object bound : bounds) {
      Filter below = new Test(index, "<", List.of(bound));
      shares.add(
          shares.isEmpty()
              ? new Any(List.of(below, new Test(index, "IS NULL", List.of())))
              : new All(List.of(above, below)));
      above = new Test(index, ">=", List.of(bound));
    }
    shares.add(above);
    return shares;
  }

  private List<Object> bounds(Connection connection, JdbcColumn column) throws SQLException {
    try (java.sql.Statement statement = connection.createStatement();
        ResultSet range =
            statement.executeQuery(
                "SELECT min(%1$s), max(%1$s) FROM %2$s".formatted(column.sqlName(), source))) {
      Object min = range.next() ? column.read(range, 1) : null;
      Object max = min == null ? null : column.read(range, 2);
      if (min == null || max == null) {
        return List.of();
      }
      double low = (double) JavaValues.toLong(column.type(), min);
      double step = ((double) JavaValues.toLong(column.type(), max) - low + 1) / partitions;
      return LongStream.range(1, partitions)
          .map(i -> (long) (low + i * step))
          .distinct()
          .mapToObj(bound -> JavaValues.fromLong(column.type(), bound))
          .toList();
    }
  }
}
