package dev.paceline.benchmarks.jdbc;

import dev.paceline.benchmarks.harness.RaceException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Many clients that query, cancel and vanish, with answers checked against DuckDB's. The load comes
 * in phases, after each of which the resting server's heap, threads and files are counted.
 */
@Command(name = "soak", description = "64 clients on one server for five minutes.")
public final class LoadTrial implements Callable<Integer> {
  private static final int PHASES = 3;

  /** Longer than the server keeps an idle worker thread. */
  private static final Duration REST = Duration.ofSeconds(12);

  private static final List<String> SHAPES =
      List.of(
          "SELECT o_orderpriority, count(*), sum(o_totalprice) FROM orders WHERE o_custkey %% 10 ="
              + " %d GROUP BY 1 ORDER BY 1",
          "SELECT * FROM orders WHERE o_custkey = 100 + %d ORDER BY o_orderkey",
          "SELECT o_orderkey, o_orderdate FROM orders ORDER BY o_totalprice DESC, 1 LIMIT 20 + %d",
          "SELECT a.o_orderstatus, count(*) FROM orders a JOIN orders b ON a.o_orderkey ="
              + " b.o_custkey WHERE b.o_orderkey %% 10 = %d GROUP BY 1 ORDER BY 1");

  @Mixin private Tpch tpch = new Tpch();

  @Option(names = "--clients", paramLabel = "N", description = "Default: 64.")
  private int clients = 64;

  @Option(names = "--seconds", paramLabel = "N", description = "Of load, in all. Default: 300.")
  private int seconds = 300;

  @Option(names = "--think", paramLabel = "MS", description = "The mean pause. Default: 1000.")
  private int thinkMillis = 1000;

  @Override
  public Integer call() throws Exception {
    Path folder = tpch.folder(0.01);
    Map<String, List<String>> answers = answers(folder);
    ExecutorService threads = Executors.newCachedThreadPool();
    try (ServerProcess server = new ServerProcess(folder, "1g")) {
      List<LoadClient> crowd =
          IntStream.range(0, clients)
              .mapToObj(n -> new LoadClient(server, answers, threads, n))
              .toList();
      for (int phase = 1; phase <= PHASES; phase++) {
        Map<LoadClient.Action, Integer> counts = runPhase(crowd, threads);
        Thread.sleep(REST.toMillis());
        Map<String, Double> metrics = server.metrics();
        System.out.printf(
            "Phase %d: %s%n  at rest: heap %.1f MB, %.0f threads, %.0f files, %.0f connections,"
                + " %.0f queries%n",
            phase,
            counts,
            metrics.getOrDefault("jvm_heap_used_bytes", Double.NaN) / (1 << 20),
            metrics.get("jvm_threads"),
            metrics.get("process_open_fds"),
            metrics.get("paceline_connections"),
            metrics.get("paceline_queries_open"));
      }
    } finally {
      threads.shutdownNow();
    }
    System.out.println("No wrong row and no unexpected error.");
    return 0;
  }

  private Map<LoadClient.Action, Integer> runPhase(List<LoadClient> crowd, ExecutorService threads)
      throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds) / PHASES;
    List<Future<List<LoadClient.Action>>> outcomes = new ArrayList<>();
    crowd.forEach(client -> outcomes.add(threads.submit(() -> client.run(deadline, thinkMillis))));
    Map<LoadClient.Action, Integer> counts = new EnumMap<>(LoadClient.Action.class);
    for (Future<List<LoadClient.Action>> outcome : outcomes) {
      try {
        outcome.get().forEach(action -> counts.merge(action, 1, Integer::sum));
      } catch (ExecutionException e) {
        throw new RaceException("A client failed: " + e.getCause());
      }
    }
    return counts;
  }

  private static Map<String, List<String>> answers(Path folder) throws SQLException {
    Map<String, List<String>> answers = new LinkedHashMap<>();
    try (Connection duckDb = Tpch.duckDbWithOrders(folder);
        Statement statement = duckDb.createStatement()) {
      for (String shape : SHAPES) {
        for (int variant = 0; variant < 10; variant++) {
          String sql = shape.formatted(variant);
          answers.put(sql, LoadClient.rows(statement.executeQuery(sql)));
        }
      }
    }
    return answers;
  }
}
