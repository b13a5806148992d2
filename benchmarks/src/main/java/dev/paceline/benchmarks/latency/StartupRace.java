package dev.paceline.benchmarks.latency;

import dev.paceline.benchmarks.analyst.Trips;
import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.RatioTable;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.CsvTable;
import dev.paceline.benchmarks.sql.Query;
import dev.paceline.benchmarks.sql.Workload;
import dev.paceline.benchmarks.tpch.TpchData;
import dev.paceline.benchmarks.tpch.TpchQueries;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.duckdb.DuckDBDriver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One query from a shell prompt: each side is timed from the start of its process to the exit. */
@Command(name = "startup", description = "`paceline sql` against a new DuckDB JDBC process.")
public final class StartupRace implements Callable<Integer> {
  /** Its cells are whole numbers and plain names, which both sides print alike. */
  private static final Query BUSIEST_STATIONS =
      new Query(
          "busiest stations",
          """
          SELECT "Start Station" AS station, count(*) AS rides, sum("Duration") AS ridden
          FROM trips GROUP BY "Start Station" ORDER BY rides DESC, station LIMIT 10\
          """);

  @Mixin private TripsOptions trips = new TripsOptions();

  @Option(names = "--tpch", description = "Ask TPC-H's Q6 instead, at scale 1 or on --data.")
  private boolean tpch;

  @Option(names = "--rounds", paramLabel = "N", description = "Runs of each side. Default: 7.")
  private int rounds = 7;

  @Override
  public Integer call() throws Exception {
    if (rounds < 1) {
      throw new RaceException("--rounds must be at least 1.");
    }
    Workload workload = workload();
    Query query = workload.queries().get(0);
    ChildProcess paceline =
        ChildProcess.paceline(
            "sql", "--data", workload.folder().toString(), "--format", "csv", query.sql());
    ChildProcess duckDb = duckDb(workload, query);

    // These untimed runs build the jars, and bring the files into the system's page cache.
    List<String> expected = duckDb.run().output().lines().toList();
    timeChecked(paceline, expected);
    Workspace.clearColumnCache();
    double cold = timeChecked(paceline, expected);
    double[] ours = new double[rounds];
    double[] theirs = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      theirs[round] = duckDb.run().millis();
      ours[round] = timeChecked(paceline, expected);
    }

    System.out.println(query.name() + " on " + workload.folder() + "\n" + Machine.describe());
    System.out.println();
    System.out.println(
        new RatioTable("Whole process, ms", List.of("Paceline", "DuckDB on CSV"))
            .add("cold cache, one run", cold, Averages.median(theirs))
            .add("warm cache, median", Averages.median(ours), Averages.median(theirs))
            .text());
    System.out.println("Paceline's answers all agree with DuckDB's.");
    return 0;
  }

  private Workload workload() throws IOException {
    return tpch
        ? TpchQueries.on(TpchData.folder(trips.data, 1)).only(List.of("Q6"))
        : new Workload(trips.folder(), List.of(Trips.TRIPS), List.of(BUSIEST_STATIONS));
  }

  /**
   * DuckDB gets no jar but its own, and a WITH, as a view would have it examine the files twice.
   */
  private static ChildProcess duckDb(Workload workload, Query query) {
    CsvTable table = workload.tables().get(0);
    return ChildProcess.java(
        List.of(),
        Workspace.origin(DuckDBDriver.class)
            + File.pathSeparator
            + Workspace.origin(DuckDbProgram.class),
        DuckDbProgram.class.getName(),
        "WITH %s AS (FROM %s) %s"
            .formatted(table.name(), table.readCsv(workload.folder()), query.sql()));
  }

  private static double timeChecked(ChildProcess paceline, List<String> expected)
      throws IOException, InterruptedException {
    ChildProcess.Outcome outcome = paceline.run();
    List<String> afterHeader = outcome.output().lines().skip(1).toList();
    if (!afterHeader.equals(expected)) {
      throw new RaceException("Paceline printed " + afterHeader + ", but DuckDB " + expected);
    }
    return outcome.millis();
  }
}
