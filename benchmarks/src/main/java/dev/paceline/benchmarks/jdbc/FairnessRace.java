package dev.paceline.benchmarks.jdbc;

import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RatioTable;
import dev.paceline.benchmarks.harness.Timing;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Times short queries beside one that takes every core, and how soon a cancel stops that one. */
@Command(name = "fairness", description = "A short query beside a long one, on one server.")
public final class FairnessRace implements Callable<Integer> {
  private static final int WARMUPS = 100;
  private static final int ROUNDS = 60;

  /** Would take hours. */
  static final String LONG_QUERY =
      "SELECT count(*) FROM orders a, orders b, orders c"
          + " WHERE a.o_totalprice + b.o_totalprice + c.o_totalprice = 1";

  private static final List<String> SHORT_QUERIES =
      List.of(
          "SELECT count(*) FROM customer WHERE c_acctbal > 5000",
          "SELECT o_orderpriority, sum(o_totalprice) FROM orders GROUP BY 1");

  @Mixin private Tpch tpch = new Tpch();

  @Override
  public Integer call() throws Exception {
    RatioTable table = new RatioTable("Median, ms", List.of("beside", "alone"));
    ExecutorService background = Executors.newSingleThreadExecutor();
    try (ServerProcess server = new ServerProcess(tpch.folder(1), "2g");
        Connection quick = DriverManager.getConnection(server.url(), "quick", "")) {
      medians(quick, WARMUPS);
      for (String user : List.of("other", "quick")) {
        double[] alone = medians(quick, ROUNDS);
        try (Connection slow = DriverManager.getConnection(server.url(), user, "");
            Statement statement = slow.createStatement()) {
          Future<?> running = background.submit(() -> statement.execute(LONG_QUERY));
          Thread.sleep(1500);
          double[] beside = medians(quick, ROUNDS);
          String who = user.equals("quick") ? "the same user" : "another user";
          table.add("filter, " + who, beside[0], alone[0]);
          table.add("group by, " + who, beside[1], alone[1]);
          if (running.isDone()) {
            running.get();
          }
          System.out.printf(
              "Cancelled on the server in %.0f ms%n", Timing.millis(() -> cancel(statement)));
        }
      }
    } finally {
      background.shutdown();
    }
    System.out.println(Machine.describe() + "\n\n" + table.text());
    return 0;
  }

  /** Waits until the server no longer lists the query. */
  private static void cancel(Statement statement) throws SQLException, InterruptedException {
    Connection owner = statement.getConnection();
    statement.cancel();
    try (Statement show = owner.createStatement()) {
      while (LoadClient.rows(show.executeQuery("SHOW QUERIES")).toString().contains("orders a")) {
        Thread.sleep(1);
      }
    }
  }

  private static double[] medians(Connection connection, int rounds) throws SQLException {
    double[][] times = new double[SHORT_QUERIES.size()][rounds];
    try (Statement statement = connection.createStatement()) {
      for (int round = 0; round < rounds; round++) {
        for (int query = 0; query < times.length; query++) {
          String sql = SHORT_QUERIES.get(query);
          times[query][round] = Timing.millis(() -> LoadClient.rows(statement.executeQuery(sql)));
        }
      }
    }
    return Arrays.stream(times).mapToDouble(Averages::median).toArray();
  }
}
