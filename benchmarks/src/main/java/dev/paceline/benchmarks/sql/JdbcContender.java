package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.answer.JdbcRows;
import dev.paceline.benchmarks.answer.Rows;
import dev.paceline.benchmarks.harness.Timing;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Paceline or DuckDB, in this process. Both are driven by the very same JDBC calls. */
public final class JdbcContender implements Contender {
  private final String name;
  private final Connection connection;
  private final Function<CsvTable, String> loadSql;

  /** Cells are stored here so that the JIT compiler cannot skip making them. */
  private final @Nullable Object[] lastCells = new Object[64];

  private JdbcContender(String name, Connection connection, Function<CsvTable, String> loadSql) {
    this.name = name;
    this.connection = connection;
    this.loadSql = loadSql;
  }

  /** The embedded driver. It has no load step: the first query on a table reads all of it. */
  public static JdbcContender paceline(Path folder, int threads, Map<String, String> settings)
      throws SQLException {
    return new JdbcContender(
        "Paceline",
        connect("jdbc:paceline:" + folder, threads, settings),
        table -> "SELECT count(*) FROM " + table.name());
  }

  /** The remote driver, to a server that has the tables. */
  public static JdbcContender remote(String url) throws SQLException {
    return new JdbcContender(
        "Paceline",
        DriverManager.getConnection(url),
        table -> "SELECT count(*) FROM " + table.name());
  }

  /** DuckDB with its tables in memory. */
  public static JdbcContender duckDb(Path folder, int threads) throws SQLException {
    return duckDb("DuckDB", "TABLE", folder, threads);
  }

  /** DuckDB with its tables in a file, in which it keeps those of an earlier race. */
  public static JdbcContender duckDbInFile(
      Path database, Path folder, int threads, long memoryLimit) throws SQLException {
    return new JdbcContender(
        "DuckDB",
        connect(
            "jdbc:duckdb:" + database,
            threads,
            Map.of("memory_limit", memoryLimit + "B", "jdbc_stream_results", "true")),
        table ->
            "CREATE TABLE IF NOT EXISTS %s AS FROM %s; CHECKPOINT"
                .formatted(table.name(), table.readCsv(folder)));
  }

  /** DuckDB reading the files anew for each query. */
  public static JdbcContender duckDbOnCsv(Path folder, int threads) throws SQLException {
    return duckDb("DuckDB on CSV", "VIEW", folder, threads);
  }

  /** DuckDB with a view of each of some files, whose paths are given as SQL literals. */
  public static JdbcContender duckDbOnViews(Map<String, String> files, int threads)
      throws SQLException {
    Connection connection = connect("jdbc:duckdb:", threads, Map.of());
    try (Statement statement = connection.createStatement()) {
      for (Map.Entry<String, String> file : files.entrySet()) {
        statement.execute("CREATE VIEW %s AS FROM %s".formatted(file.getKey(), file.getValue()));
      }
    }
    return new JdbcContender("DuckDB", connection, table -> "SELECT count(*) FROM " + table.name());
  }

  private static JdbcContender duckDb(String name, String kind, Path folder, int threads)
      throws SQLException {
    return new JdbcContender(
        name,
        connect("jdbc:duckdb:", threads, Map.of()),
        table -> "CREATE %s %s AS FROM %s".formatted(kind, table.name(), table.readCsv(folder)));
  }

  private static Connection connect(String url, int threads, Map<String, String> settings)
      throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("threads", String.valueOf(threads));
    settings.forEach(properties::setProperty);
    return DriverManager.getConnection(url, properties);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void load(CsvTable table) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      if (statement.execute(loadSql.apply(table))) {
        readEveryCell(statement.getResultSet());
      }
    }
  }

  @Override
  public Run run(String sql) throws SQLException {
    long start = System.nanoTime();
    long rows;
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      rows = readEveryCell(result);
    }
    return new Run(Timing.millisSince(start), rows);
  }

  private long readEveryCell(ResultSet result) throws SQLException {
    int columns = result.getMetaData().getColumnCount();
    long rows = 0;
    for (; result.next(); rows++) {
      for (int column = 1; column <= columns; column++) {
        lastCells[column % lastCells.length] = result.getObject(column);
      }
    }
    return rows;
  }

  @Override
  public Rows answer(String sql) throws SQLException {
    return new JdbcRows(connection, sql);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
