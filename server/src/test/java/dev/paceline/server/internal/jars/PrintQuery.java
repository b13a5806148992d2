package dev.paceline.server.internal.jars;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.StringJoiner;

/** A user's program: prints the rows of a query, given a URL and the SQL. It needs only the JDK. */
public final class PrintQuery {
  private PrintQuery() {}

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DriverManager.getConnection(arguments[0]);
        ResultSet result = connection.createStatement().executeQuery(arguments[1])) {
      while (result.next()) {
        StringJoiner row = new StringJoiner(",");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getString(column));
        }
        System.out.println(row);
      }
    }
  }
}
