package dev.paceline.benchmarks.latency;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;

/** The least that a Java user would write to print a query's rows with DuckDB. */
public final class DuckDbProgram {
  private DuckDbProgram() {}

  public static void main(String[] args) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(args[0])) {
      int columns = result.getMetaData().getColumnCount();
      while (result.next()) {
        StringJoiner line = new StringJoiner(",");
        for (int column = 1; column <= columns; column++) {
          line.add(result.getString(column));
        }
        System.out.println(line);
      }
    }
  }
}
