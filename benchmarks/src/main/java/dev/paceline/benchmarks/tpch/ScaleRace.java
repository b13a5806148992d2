package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Report;
import dev.paceline.benchmarks.sql.Rounds;
import dev.paceline.benchmarks.sql.Times;
import dev.paceline.benchmarks.sql.Workload;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * How Paceline's times grow with the data. The referee reads the CSV files for each query, which is
 * slow but leaves the machine's memory to our heap.
 */
@Command(name = "scale", description = "TPC-H at ten times the size against Paceline's own times.")
public final class ScaleRace implements Callable<Integer> {
  private static final int GROWTH = 10;

  @Option(names = "--scale", paramLabel = "FACTOR", description = "The smaller size. Default: 1.")
  private double scale = 1;

  @Option(names = "--data", paramLabel = "DIR", description = "Where the smaller data is.")
  private @Nullable Path smallData;

  @Option(names = "--large-data", paramLabel = "DIR", description = "Where the larger data is.")
  private @Nullable Path largeData;

  @Option(names = "--rounds", paramLabel = "N", description = "Timed passes. Default: 3.")
  private int rounds = 3;

  @Override
  public Integer call() throws Exception {
    Workload small = TpchQueries.on(TpchData.folder(smallData, scale));
    Workload large = TpchQueries.on(TpchData.folder(largeData, scale * GROWTH));
    Workspace.clearColumnCache();
    // The smaller size goes second, so that unfinished JIT work cannot flatter the ratio.
    List<Times> times =
        List.of(race(large, new Rounds(1, rounds)), race(small, new Rounds(3, rounds)));
    Report report = new Report(small.queries(), List.of("large", "small"), times);
    System.out.println("large: " + large.describe() + "\nsmall: " + small.describe());
    System.out.println(Machine.describe() + "\n");
    System.out.println(report.load("cold").text());
    System.out.println(report.warm().textWithSummary());
    return Report.printVerdict(times);
  }

  private static Times race(Workload workload, Rounds rounds) throws SQLException {
    try (Contender referee = JdbcContender.duckDbOnCsv(workload.folder(), Machine.cores());
        Contender paceline = JdbcContender.paceline(workload.folder(), Machine.cores(), Map.of())) {
      referee.load(workload);
      return rounds.race(paceline, workload, referee);
    }
  }
}
