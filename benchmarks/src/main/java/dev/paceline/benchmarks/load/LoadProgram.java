package dev.paceline.benchmarks.load;

import dev.paceline.benchmarks.harness.Timing;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Times some statements in a new JVM, and prints the milliseconds and the last value selected. */
public final class LoadProgram {
  private LoadProgram() {}

  /** Takes a JDBC URL, the statements to time, and one more whose value is printed. */
  public static void main(String[] args) throws SQLException {
    try (Connection connection = DriverManager.getConnection(args[0]);
        Statement statement = connection.createStatement()) {
      statement.execute("SELECT count(*) FROM (VALUES (1), (2)) AS warm_up(n)");
      long start = System.nanoTime();
      for (int i = 1; i < args.length - 1; i++) {
        if (statement.execute(args[i])) {
          statement.getResultSet().next();
        }
      }
      double millis = Timing.millisSince(start);
      try (ResultSet check = statement.executeQuery(args[args.length - 1])) {
        check.next();
        System.out.println(millis + " " + check.getString(1));
      }
    }
  }
}
