package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Report;
import dev.paceline.benchmarks.sql.Rounds;
import dev.paceline.benchmarks.sql.Times;
import dev.paceline.benchmarks.sql.Workload;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How well Paceline uses more cores. */
@Command(name = "threads", description = "TPC-H on several threads against one.")
public final class ThreadsRace implements Callable<Integer> {
  @Mixin private TpchOptions data = new TpchOptions();

  @Option(names = "--threads", paramLabel = "N", description = "To set against one. Default: 2.")
  private int threads = 2;

  @Option(names = "--warmups", paramLabel = "N", description = "Untimed passes. Default: 3.")
  private int warmups = 3;

  @Option(names = "--rounds", paramLabel = "N", description = "Timed passes. Default: 5.")
  private int rounds = 5;

  @Override
  public Integer call() throws Exception {
    Workload workload = data.workload();
    try (Contender referee = JdbcContender.duckDb(workload.folder(), Machine.cores())) {
      referee.load(workload);
      // One thread goes second, so that the longer warm-up cannot flatter the ratio.
      List<Times> times = List.of(race(workload, threads, referee), race(workload, 1, referee));
      Report report =
          new Report(workload.queries(), List.of(threads + " threads", "1 thread"), times);
      System.out.println(workload.describe() + "\n" + Machine.describe() + "\n");
      System.out.println(report.warm().textWithSummary());
      return Report.printVerdict(times);
    }
  }

  private Times race(Workload workload, int threadCount, Contender referee) throws SQLException {
    try (Contender paceline = JdbcContender.paceline(workload.folder(), threadCount, Map.of())) {
      return new Rounds(warmups, rounds).race(paceline, workload, referee);
    }
  }
}
