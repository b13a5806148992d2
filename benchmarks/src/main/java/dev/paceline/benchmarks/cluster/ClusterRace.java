package dev.paceline.benchmarks.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.jdbc.ServerProcess;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Lane;
import dev.paceline.benchmarks.sql.Report;
import dev.paceline.benchmarks.sql.Rounds;
import dev.paceline.benchmarks.sql.SparkContender;
import dev.paceline.benchmarks.sql.Times;
import dev.paceline.benchmarks.sql.Workload;
import dev.paceline.benchmarks.tpch.TpchOptions;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * TPC-H on a standalone cluster: Paceline through its JDBC server, and then Spark SQL with cached
 * tables. Each has the whole cluster in turn, and the same passes.
 */
@Command(
    name = "cluster",
    description = "TPC-H on a Spark cluster of two workers, against Spark SQL.")
public final class ClusterRace implements Callable<Integer> {
  private static final String DRIVER_HEAP = "2g";

  private static final ObjectMapper JSON = new ObjectMapper();

  @Mixin private TpchOptions data = new TpchOptions();

  @Option(
      names = {"-q", "--queries"},
      split = ",",
      paramLabel = "QUERY",
      description = "Only these.")
  private List<String> queries = new ArrayList<>();

  @Option(names = "--warmups", paramLabel = "N", description = "Untimed passes. Default: 0.")
  private int warmups = 0;

  @Option(names = "--rounds", paramLabel = "N", description = "Timed passes. Default: 3.")
  private int timed = 3;

  @Option(names = "--memory", paramLabel = "SIZE", description = "Of each executor. Default: 3g.")
  private String memory = "3g";

  @Option(names = "--alone", description = "Leave Spark SQL out.")
  private boolean alone;

  @Option(names = "--analyze", description = "Print each query's EXPLAIN ANALYZE, when warm.")
  private boolean analyze;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A Paceline setting.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--conf",
      paramLabel = "NAME=VALUE",
      description = "A Spark setting, for Paceline.")
  private Map<String, String> sparkSettings = new LinkedHashMap<>();

  private final Map<String, Integer> tasksByExecutor = new TreeMap<>();

  @Override
  public Integer call() throws IOException, InterruptedException, SQLException {
    Rounds rounds = new Rounds(warmups, timed);
    Workload workload = data.workload().only(queries);
    Workspace.clearColumnCache();
    List<Times> times = new ArrayList<>();
    try (Contender referee = JdbcContender.duckDb(workload.folder(), Machine.cores());
        ClusterProcess cluster = new ClusterProcess(memory)) {
      referee.load(workload);
      times.add(racePaceline(cluster, workload, rounds, referee));
      if (!alone) {
        List<String> options = new ArrayList<>(cluster.driverOptions());
        options.add("-Xmx" + DRIVER_HEAP);
        try (Contender spark =
            new SparkContender(workload.folder(), cluster.cores(), cluster.url(), options)) {
          times.add(rounds.race(spark, workload, referee));
        }
      }
      System.out.println(workload.describe());
      System.out.printf(
          "%s; %d executors with %s of heap each; median of %d rounds%n%n",
          Machine.describe(), ClusterProcess.WORKERS, memory, timed);
    }
    return report(new Report(workload.queries(), times));
  }

  private Times racePaceline(
      ClusterProcess cluster, Workload workload, Rounds rounds, Contender referee)
      throws IOException, SQLException {
    List<String> options = new ArrayList<>(cluster.driverOptions());
    options.add("-Xmx" + DRIVER_HEAP);
    options.add(
        "-Dpaceline.spark.jar=" + Workspace.project().resolve("spark-backend/target/classes"));
    sparkSettings.forEach((name, value) -> options.add("-D" + name + "=" + value));
    List<String> arguments = new ArrayList<>(List.of("--set=master=" + cluster.url()));
    settings.forEach((name, value) -> arguments.add("--set=" + name + "=" + value));
    try (ServerProcess server = new ServerProcess(workload.folder(), options, arguments);
        Contender paceline = JdbcContender.remote(server.url())) {
      Lane lane = Lane.load(paceline, workload);
      lane.pass();
      lane.check(referee);
      rounds.warmUp(List.of(lane));
      rounds.time(List.of(lane));
      countTasks(server.port());
      if (analyze) {
        lane.printPlans(true);
      }
      return lane.times();
    }
  }

  /** Asks the server's monitor where the tasks of the jobs that it remembers ran. */
  private void countTasks(int port) throws IOException {
    for (JsonNode stage : get(port, "/api/stages")) {
      String path =
          "/api/jobs/%d/stages/%d".formatted(stage.path("job").asInt(), stage.path("id").asInt());
      for (JsonNode attempt : get(port, path).path("attempts")) {
        tasksByExecutor.merge(attempt.path("executor").asText(), 1, Integer::sum);
      }
    }
  }

  private static JsonNode get(int port, String path) throws IOException {
    try (InputStream in = URI.create("http://127.0.0.1:" + port + path).toURL().openStream()) {
      return JSON.readTree(in);
    }
  }

  private int report(Report report) {
    System.out.println(report.load("cold").text());
    System.out.println(report.firstRuns().textWithSummary());
    System.out.println(report.warm().textWithSummary());
    report.times().stream().skip(1).forEach(peer -> peer.failures().forEach(System.out::println));
    System.out.println("Paceline's tasks by executor: " + tasksByExecutor);
    int status = Report.printVerdict(report.times().subList(0, 1));
    if (tasksByExecutor.size() < ClusterProcess.WORKERS) {
      System.out.println("FAILED: not every executor ran tasks.");
      return 1;
    }
    return status;
  }
}
