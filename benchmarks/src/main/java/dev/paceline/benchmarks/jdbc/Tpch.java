package dev.paceline.benchmarks.jdbc;

import dev.paceline.benchmarks.tpch.TpchData;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The TPC-H files that these races read, and DuckDB's copy of them. */
final class Tpch {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "TPC-H as CSV. By default, generated.")
  private @Nullable Path chosen;

  Path folder(double scale) throws IOException {
    return TpchData.folder(chosen, scale);
  }

  /** An embedded DuckDB with the tables loaded, and money as decimals, as Paceline reads it. */
  static Connection duckDbWithOrders(Path folder) throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:duckdb:");
    try (PreparedStatement load =
        connection.prepareStatement(
            "CREATE TABLE orders AS FROM read_csv(?, types = {'o_totalprice': 'DECIMAL(15,2)'})")) {
      load.setString(1, folder.resolve("orders.csv").toString());
      load.execute();
    }
    return connection;
  }
}
