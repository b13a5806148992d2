package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Lane;
import dev.paceline.benchmarks.sql.Report;
import dev.paceline.benchmarks.sql.Rounds;
import dev.paceline.benchmarks.sql.Times;
import dev.paceline.benchmarks.sql.Workload;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * How well Paceline uses more cores. Two engines take turns, so that both run the same compiled
 * code. The warm-up is long because a busy JIT compiler takes a core from only the one that uses
 * all.
 */
@Command(name = "threads", description = "TPC-H on several threads against one.")
public final class ThreadsRace implements Callable<Integer> {
  @Mixin private TpchOptions data = new TpchOptions();

  @Option(names = "--threads", paramLabel = "N", description = "To set against one. Default: 2.")
  private int threads = 2;

  @Option(names = "--warmups", paramLabel = "N", description = "Untimed passes. Default: 20.")
  private int warmups = 20;

  @Option(names = "--rounds", paramLabel = "N", description = "Timed passes. Default: 11.")
  private int rounds = 11;

  @Option(names = "--unchecked", description = "For tuning: do not load DuckDB to check answers.")
  private boolean unchecked;

  @Override
  public Integer call() throws Exception {
    Workload workload = data.workload();
    try (Contender many = JdbcContender.paceline(workload.folder(), threads, Map.of());
        Contender one = JdbcContender.paceline(workload.folder(), 1, Map.of())) {
      List<Lane> lanes = List.of(Lane.load(many, workload), Lane.load(one, workload));
      lanes.forEach(Lane::pass);
      if (!unchecked) {
        check(lanes, workload);
      }
      Rounds passes = new Rounds(warmups, rounds);
      passes.warmUp(lanes);
      passes.time(lanes);
      List<Times> times = lanes.stream().map(Lane::times).toList();
      Report report =
          new Report(workload.queries(), List.of(threads + " threads", "1 thread"), times);
      System.out.println(workload.describe() + "\n" + Machine.describe() + "\n");
      System.out.println(report.warm().textWithSummary());
      System.out.printf(
          Locale.ROOT,
          "A loop whose threads share nothing has a ratio of %.2f on this machine.%n",
          IdealScaling.ratio(threads));
      return unchecked ? Report.printFailures(times) : Report.printVerdict(times);
    }
  }

  private static void check(List<Lane> lanes, Workload workload) throws SQLException {
    try (Contender referee = JdbcContender.duckDb(workload.folder(), Machine.cores())) {
      referee.load(workload);
      lanes.forEach(lane -> lane.check(referee));
    }
  }
}
