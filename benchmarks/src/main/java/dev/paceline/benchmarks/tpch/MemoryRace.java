package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Lane;
import dev.paceline.benchmarks.sql.Query;
import dev.paceline.benchmarks.sql.Report;
import dev.paceline.benchmarks.sql.Rounds;
import dev.paceline.benchmarks.sql.Times;
import dev.paceline.benchmarks.sql.Workload;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Data several times the size of the heap. DuckDB keeps its tables in a database file, and may use
 * as much memory as this JVM's whole heap.
 */
@Command(
    name = "memory",
    description = "TPC-H in a small heap, against DuckDB with the same limit.")
public final class MemoryRace implements Callable<Integer> {
  /** The windows' rows are summed up, since an answer is checked in the order of its columns. */
  private static final List<Query> OVER_ALL_ROWS =
      List.of(
          new Query("sort", "SELECT * FROM lineitem ORDER BY l_shipdate, l_orderkey, l_linenumber"),
          new Query(
              "window",
              """
              SELECT l_shipmode, sum(running) AS running, sum(place * l_linenumber) AS places,
                sum(nearby) AS nearby, sum(length(previous) * l_linenumber) AS letters
              FROM (SELECT l_shipmode, l_linenumber, sum(l_quantity) OVER w AS running,
                  rank() OVER w AS place, lag(l_comment) OVER w AS previous,
                  max(l_extendedprice) OVER (w ROWS 100000 PRECEDING) AS nearby
                FROM lineitem WINDOW w AS (ORDER BY l_shipdate, l_orderkey, l_linenumber))
              GROUP BY l_shipmode ORDER BY l_shipmode"""));

  @Mixin private TpchOptions data = new TpchOptions();

  @Option(
      names = "--sorts",
      description = "In place of the 22, a sort and a window of all of lineitem.")
  private boolean sorts;

  @Option(
      names = {"-q", "--queries"},
      split = ",",
      paramLabel = "QUERY",
      description = "Names or numbers of the queries to run. Only their tables are loaded.")
  private List<String> queries = new ArrayList<>();

  @Option(names = "--rounds", paramLabel = "N", description = "Timed passes. Default: 1.")
  private int rounds = 1;

  @Option(
      names = "--keep",
      description = "Use the column cache and DuckDB's file of the last race, and leave them.")
  private boolean keep;

  @Option(names = "--analyze", description = "Print each query's EXPLAIN ANALYZE.")
  private boolean analyze;

  @Override
  public Integer call() throws Exception {
    Workload all = data.workload();
    Workload workload =
        (sorts ? new Workload(all.folder(), all.tables(), OVER_ALL_ROWS) : all).only(queries);
    Path databases = Workspace.target("race-databases");
    if (!keep) {
      Workspace.clearColumnCache();
      Workspace.delete(databases);
    }
    Path folder = workload.folder();
    Path database =
        Files.createDirectories(databases)
            .resolve("%s-%x.duckdb".formatted(folder.getFileName(), folder.toString().hashCode()));
    long heap = Runtime.getRuntime().maxMemory();
    List<Times> times;
    try (Contender duckDb = JdbcContender.duckDbInFile(database, folder, Machine.cores(), heap);
        Contender paceline = JdbcContender.paceline(folder, Machine.cores(), Map.of())) {
      times = race(paceline, duckDb, workload);
    } finally {
      if (!keep) {
        Workspace.delete(databases);
      }
    }
    Report report = new Report(workload.queries(), times);
    System.out.printf(
        "%s%n%s; %d MB of memory each%n%n", workload.describe(), Machine.describe(), heap >> 20);
    System.out.println(report.load(keep ? "files kept" : "cold").text());
    System.out.println(report.firstRuns().textWithSummary());
    System.out.println(report.warm().textWithSummary());
    times.get(1).failures().forEach(System.out::println);
    return Report.printVerdict(times.subList(0, 1));
  }

  private List<Times> race(Contender paceline, Contender duckDb, Workload workload)
      throws SQLException {
    Lane theirs = Lane.load(duckDb, workload);
    theirs.pass();
    Lane ours = Lane.load(paceline, workload);
    ours.pass();
    ours.check(duckDb);
    new Rounds(0, rounds).time(List.of(ours, theirs));
    if (analyze) {
      ours.printPlans(true);
    }
    return List.of(ours.times(), theirs.times());
  }
}
