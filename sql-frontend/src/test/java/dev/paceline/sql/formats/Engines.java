package dev.paceline.sql.formats;

import dev.paceline.columnar.internal.ValueText;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.sql.Paceline;
import dev.paceline.sql.QueryResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Paceline and DuckDB on one temporary folder, which a test registers as a field. */
final class Engines implements AfterEachCallback {
  /** A column of every SQL type, with its extremes and nulls, in SQL that both engines take. */
  static final String EVERY_TYPE =
      """
      SELECT i,
        CASE WHEN i % 5 <> 1 THEN i % 3 = 0 END AS flag,
        CAST(nullif(i % 256 - 128, 3) AS TINYINT) AS tiny,
        CAST(nullif(i * 7 % 65536 - 32768, -32761) AS SMALLINT) AS small,
        CAST(CASE i WHEN 0 THEN -2147483648 WHEN 1 THEN NULL ELSE 2147483647 - i END AS INTEGER) AS whole,
        CASE i % 4 WHEN 0 THEN 9223372036854775807 - i WHEN 1 THEN -9223372036854775807 + i WHEN 2 THEN i END AS big,
        CAST(nullif(i % 40, 7) * 0.25 - 3 AS DECIMAL(9,2)) AS price,
        CAST(nullif(i, 2) * -1234567.891 AS DECIMAL(18,3)) AS amount,
        CAST(CASE WHEN i % 9 <> 4 THEN (CASE WHEN i % 2 = 0 THEN '-' ELSE '' END) || i || '23456789012345678901234.5678' END AS DECIMAL(38,4)) AS wide,
        CAST(nullif(i, 3) / 8 AS REAL) AS single,
        CASE i WHEN 1 THEN CAST('nan' AS DOUBLE) WHEN 2 THEN CAST('-inf' AS DOUBLE) WHEN 3 THEN NULL ELSE i * 1e-3 END AS ratio,
        CASE i % 4 WHEN 0 THEN '' WHEN 1 THEN 'Zürich "𝄞"' WHEN 2 THEN 'plain' END AS label,
        CASE WHEN i % 11 <> 5 THEN 'note ' || i END AS note,
        DATE '1969-01-01' + CAST(nullif(i, 6) AS INTEGER) AS calendar_day,
        CAST(TIMESTAMP '2000-01-01 23:59:59.999999' - to_seconds(nullif(i, 8)) AS TIME) AS clock,
        TIMESTAMP '1969-12-31 23:59:58.000001' + to_seconds(nullif(i, 9) * 86399) AS moment,
        CAST(NULL AS INTEGER) AS missing
      FROM range(3000) t(i)
      """;

  final Path folder;
  private final Path root;
  private final Connection duckDb;
  private Paceline paceline;

  Engines() {
    try {
      root = Files.createTempDirectory("paceline-formats");
      folder = Files.createDirectory(root.resolve("data"));
      duckDb = DriverManager.getConnection("jdbc:duckdb:");
      duck("SET threads = 1");
      restart();
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Forgets all that is in memory, as a new process would. Tasks travel as on a cluster. */
  void restart() {
    if (paceline != null) {
      paceline.close();
    }
    paceline =
        Paceline.open(
            folder, Map.of("cache_dir", root.resolve("cache").toString(), "threads", "2"));
    if (!Primitives.isOnCluster(paceline.context())) {
      Primitives.rehearseCluster(paceline.context());
    }
  }

  Paceline paceline() {
    return paceline;
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  /** Each row's values between bars. */
  List<String> ours(String sql) {
    QueryResult result = paceline.sql(sql);
    int width = result.columnNames().size();
    return width == 0
        ? List.of()
        : result.rows().stream()
            .map(row -> line(IntStream.range(0, width).mapToObj(row::get)))
            .toList();
  }

  /** The same from DuckDB, to which a path that starts with @ lies in the folder. */
  List<String> duck(String sql) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (java.sql.Statement statement = duckDb.createStatement()) {
      if (statement.execute(sql.replace("'@", "'" + folder + "/"))) {
        for (ResultSet result = statement.getResultSet(); result.next(); ) {
          List<Object> values = new ArrayList<>();
          for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
            boolean timestamp = result.getMetaData().getColumnType(column) == Types.TIMESTAMP;
            values.add(
                timestamp
                    ? result.getObject(column, LocalDateTime.class)
                    : result.getObject(column));
          }
          rows.add(line(values.stream()));
        }
      }
    }
    return rows;
  }

  private static String line(Stream<Object> values) {
    return values
        .map(value -> value == null ? "null" : ValueText.format(value))
        .collect(Collectors.joining("|"));
  }

  @Override
  public void afterEach(ExtensionContext extension) throws SQLException {
    paceline.close();
    duckDb.close();
    Folders.deleteQuietly(root);
  }
}
