package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.Profile;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.RatioChart;
import dev.paceline.benchmarks.harness.Timing;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.RaceOptions.Peer;
import dev.paceline.benchmarks.sql.RaceOptions.Phase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Races a suite of queries on Paceline and its peers, and prints load, first-run and warm times.
 *
 * <p>DuckDB with its tables loaded is the close rival, so it goes first, before the JIT compiler is
 * busy with our code, and then takes turns with us. The slower peers follow one at a time.
 */
public final class SuiteRace {
  /** A pass of the slower peers takes half a minute, and varies little. */
  private static final int MOST_ROUNDS_OF_SLOWER_PEERS = 3;

  private final Workload workload;
  private final RaceOptions options;
  private final Rounds rounds;

  public SuiteRace(Workload suite, RaceOptions options) {
    this.workload = suite.only(options.queries);
    this.options = options;
    this.rounds = options.rounds();
    if (options.chart != null && !options.hasPeers()) {
      throw new RaceException("--chart draws ratios, so it needs a peer.");
    }
  }

  /** Gives the exit status: 1 if Paceline failed a query or answered one wrongly. */
  public int run() throws IOException, SQLException, InterruptedException {
    if (!options.quick) {
      Workspace.clearColumnCache();
    }
    if (options.recording != null) {
      Profile.prepare();
    }
    List<Times> times = new ArrayList<>();
    Path folder = workload.folder();
    try (Contender referee =
        options.races(Peer.DUCKDB)
            ? JdbcContender.duckDb(folder, options.threads)
            : JdbcContender.duckDbOnCsv(folder, options.threads)) {
      times.addAll(raceCloseRivals(referee));
      Rounds fewer = new Rounds(0, Math.min(rounds.timed(), MOST_ROUNDS_OF_SLOWER_PEERS));
      if (options.races(Peer.CSV)) {
        try (Contender onCsv = JdbcContender.duckDbOnCsv(folder, options.threads)) {
          Lane lane = Lane.load(onCsv, workload);
          lane.pass();
          fewer.time(List.of(lane));
          times.add(lane.times());
        }
      }
      if (options.races(Peer.SPARK)) {
        try (Contender spark = new SparkContender(folder, options.threads)) {
          times.add(fewer.race(spark, workload, referee));
        }
      }
    }
    return report(new Report(workload.queries(), times));
  }

  /** Our times, and then the referee's if it is in the race. */
  private List<Times> raceCloseRivals(Contender referee) throws SQLException {
    List<Lane> lanes = new ArrayList<>();
    if (options.races(Peer.DUCKDB)) {
      lanes.add(Lane.load(referee, workload));
      lanes.get(0).pass();
    } else if (options.hasPeers()) {
      referee.load(workload);
    }
    try (Contender paceline =
        JdbcContender.paceline(workload.folder(), options.threads, options.settings)) {
      during(Phase.LOAD, () -> lanes.add(0, Lane.load(paceline, workload)));
      Lane ours = lanes.get(0);
      during(Phase.FIRST, ours::pass);
      if (options.hasPeers()) {
        ours.check(referee);
      }
      rounds.warmUp(lanes);
      rounds.time(lanes);
      if (options.recording != null && options.recordedPhase == Phase.WARM) {
        during(Phase.WARM, () -> IntStream.range(0, rounds.timed()).forEach(i -> ours.pass()));
      }
      if (options.explain || options.analyze) {
        ours.printPlans(options.analyze);
      }
    }
    return lanes.stream().map(Lane::times).toList();
  }

  private void during(Phase phase, Timing.Work<SQLException> work) throws SQLException {
    if (options.recording != null && options.recordedPhase == phase) {
      Profile.record(options.recording, work);
    } else {
      work.run();
    }
  }

  private int report(Report report) throws IOException {
    System.out.println(workload.describe());
    System.out.printf(
        "%s; %d threads; median of %d rounds%n%n",
        Machine.describe(), options.threads, rounds.timed());
    System.out.println(report.load(options.quick ? "column cache kept" : "cold").text());
    System.out.println(report.firstRuns().textWithSummary());
    System.out.println(report.warm().textWithSummary());
    if (options.chart != null) {
      Files.writeString(options.chart, RatioChart.svg(report.warm()));
    }
    List<Times> times = report.times();
    times.stream().skip(1).forEach(peer -> peer.failures().forEach(System.out::println));
    if (!options.hasPeers()) {
      System.out.println("The answers were not checked.");
      return Report.printFailures(times.subList(0, 1));
    }
    return Report.printVerdict(times.subList(0, 1));
  }
}
