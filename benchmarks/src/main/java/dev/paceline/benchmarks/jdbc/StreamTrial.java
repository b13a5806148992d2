package dev.paceline.benchmarks.jdbc;

import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.Timing;
import dev.paceline.benchmarks.harness.Workspace;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Passes a result of gigabytes from a small server to a small client, and checks every row. */
@Command(name = "stream", description = "100 million rows between two 256 MB heaps.")
public final class StreamTrial implements Callable<Integer> {
  private static final String HEAP = "256m";

  @Option(names = "--rows", paramLabel = "N", description = "Default: 100 million.")
  private long rows = 100_000_000;

  @Override
  public Integer call() throws Exception {
    try (ServerProcess server =
        new ServerProcess(Workspace.project().resolve("examples/data"), HEAP)) {
      List<String> heap = List.of("-Xmx" + HEAP);
      System.out.print(
          ChildProcess.java(heap, Client.class, server.url(), Long.toString(rows)).run().output());
    }
    return 0;
  }

  /** The reader, given a URL and a number of rows. */
  public static final class Client {
    private static final String QUERY = "SELECT n, n * 3, 'row ' || n FROM range(%d) AS t(n)";

    private Client() {}

    public static void main(String[] arguments) throws SQLException {
      long expected = Long.parseLong(arguments[1]);
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          Statement statement = connection.createStatement()) {
        statement.execute(QUERY.formatted(10));
        long start = System.nanoTime();
        ResultSet result = statement.executeQuery(QUERY.formatted(expected));
        double first = Timing.millisSince(start);
        long row = 0;
        for (; result.next(); row++) {
          if (result.getLong(1) != row
              || result.getLong(2) != 3 * row
              || !result.getString(3).equals("row " + row)) {
            throw new SQLException("Row " + row + " is wrong.");
          }
        }
        if (row != expected) {
          throw new SQLException("The result ended after " + row + " rows.");
        }
        System.out.printf(
            "%,d right rows in %.1f s; the first after %.0f ms.%n",
            row, Timing.millisSince(start) / 1000, first);
      }
    }
  }
}
