package dev.paceline.benchmarks.latency;

import dev.paceline.benchmarks.analyst.Trips;
import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.RatioTable;
import dev.paceline.benchmarks.harness.Timing;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Lane;
import dev.paceline.benchmarks.sql.Query;
import dev.paceline.benchmarks.sql.Report;
import dev.paceline.benchmarks.sql.Times;
import dev.paceline.benchmarks.sql.Workload;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One query shape sent as plain text with ever new literals, so that planning counts each time. */
@Command(name = "dashboard", description = "A small query with new literals each time.")
public final class DashboardRace implements Callable<Integer> {
  private static final int MOST_QUERIES = 100_000;

  @Mixin private TripsOptions trips = new TripsOptions();

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Queries in each half of the race. Default: 200.")
  private int count = 200;

  @Override
  public Integer call() throws Exception {
    if (count < 1 || count > MOST_QUERIES) {
      throw new RaceException("--count must lie between 1 and " + MOST_QUERIES + ".");
    }
    Path folder = trips.folder();
    try (Contender duckDb = JdbcContender.duckDb(folder, Machine.cores());
        Contender paceline = JdbcContender.paceline(folder, Machine.cores(), Map.of())) {
      List<Query> queries = DashboardQueries.invent(folder, 2 * count);
      Workload workload = new Workload(folder, List.of(Trips.TRIPS), queries);
      Lane theirs = Lane.load(duckDb, workload);
      Timing.awaitQuietCompiler();
      theirs.pass();
      Lane ours = Lane.load(paceline, workload);
      ours.pass();
      ours.check(duckDb);

      RatioTable table = new RatioTable("Latency, ms", List.of(paceline.name(), duckDb.name()));
      addRows(table, "first " + count, queries.subList(0, count), ours, theirs);
      addRows(table, "next " + count, queries.subList(count, 2 * count), ours, theirs);
      System.out.println(workload.describe() + "\n" + Machine.describe() + "\n");
      System.out.println(table.text());
      return Report.printVerdict(List.of(ours.times()));
    }
  }

  private static void addRows(
      RatioTable table, String label, List<Query> queries, Lane ours, Lane theirs) {
    double[] our = millis(ours.times(), queries);
    double[] their = millis(theirs.times(), queries);
    table.add(label + ", median", Averages.median(our), Averages.median(their));
    table.add(
        label + ", 95th percentile", Averages.quantile(0.95, our), Averages.quantile(0.95, their));
  }

  private static double[] millis(Times times, List<Query> queries) {
    return queries.stream().mapToDouble(times::first).toArray();
  }
}
