package dev.paceline.formats.internal.jdbc;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.typed.FormatOptions;
import dev.paceline.formats.internal.typed.Values;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Inserts a query's rows into a table of another database, in batches within one transaction. */
public final class JdbcExport {
  private static final List<String> OPTIONS =
      Stream.concat(OtherDatabase.OPTIONS.stream(), Stream.of("create", "batch_size")).toList();
  private static final int DEFAULT_BATCH_ROWS = 1000;
  private static final int MAX_BATCH_ROWS = 1_000_000;

  private final OtherDatabase database;
  private final String table;
  private final boolean create;
  private final int batchRows;

  public JdbcExport(String url, Map<String, String> options) {
    FormatOptions.check("COPY to a database", options.keySet(), OPTIONS);
    database = new OtherDatabase(url, options);
    table = TableName.in(options).text();
    create = FormatOptions.flag(options, "create", false);
    batchRows = FormatOptions.number(options, "batch_size", DEFAULT_BATCH_ROWS, MAX_BATCH_ROWS);
  }

  public void write(Schema schema, Iterator<Batch> rows) {
    database.use(
        "Cannot write to",
        connection -> {
          connection.setAutoCommit(false);
          try {
            if (create) {
              createTable(connection, schema);
            }
            insert(connection, schema, rows);
            connection.commit();
          } finally {
            JdbcQuery.endQuietly(connection);
          }
          return true;
        });
  }

  private void createTable(Connection connection, Schema schema) throws SQLException {
    String mark = connection.getMetaData().getIdentifierQuoteString();
    String columns =
        schema.fields().stream()
            .map(
                field ->
                    OtherDatabase.quoted(field.name(), mark) + " " + standardName(field.type()))
            .collect(Collectors.joining(", "));
    try (java.sql.Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE " + table + " (" + columns + ")");
    }
  }

  private static String standardName(DataType type) {
    return switch (type.kind()) {
      case TINYINT -> "SMALLINT";
      case DOUBLE -> "DOUBLE PRECISION";
      case NULL, VARCHAR, INTERVAL_MONTHS, INTERVAL_MICROS -> "TEXT";
      default -> type.toString();
    };
  }

  private void insert(Connection connection, Schema schema, Iterator<Batch> rows)
      throws SQLException {
    List<JdbcColumn> existing = JdbcColumn.of(connection, table);
    List<JdbcColumn> targets = schema.names().stream().map(name -> target(existing, name)).toList();
    List<DataType> types = Values.withoutIntervals(schema).types();
    String sql =
        "INSERT INTO %s (%s) VALUES (%s)"
            .formatted(
                table,
                targets.stream().map(JdbcColumn::sqlName).collect(Collectors.joining(", ")),
                String.join(", ", Collections.nCopies(targets.size(), "?")));
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      long count = 0;
      while (rows.hasNext()) {
        Batch batch = Values.withoutIntervals(schema, rows.next());
        for (int row = 0; row < batch.rowCount(); row++) {
          for (int column = 0; column < types.size(); column++) {
            targets
                .get(column)
                .bind(
                    statement,
                    column + 1,
                    JavaValues.get(batch.column(column), types.get(column), row));
          }
          statement.addBatch();
          if (++count % batchRows == 0) {
            statement.executeBatch();
          }
        }
      }
      if (count % batchRows != 0) {
        statement.executeBatch();
      }
    }
  }

  private JdbcColumn target(List<JdbcColumn> existing, String name) {
    return Stream.concat(
            existing.stream().filter(it -> it.name().equals(name)),
            existing.stream().filter(it -> it.name().equalsIgnoreCase(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new QueryException(
                    ErrorCode.UNKNOWN_COLUMN,
                    "The table %s has no column \"%s\".%s"
                        .formatted(
                            table,
                            name,
                            NearNames.hint(
                                name, existing.stream().map(JdbcColumn::name).toList()))));
  }
}
