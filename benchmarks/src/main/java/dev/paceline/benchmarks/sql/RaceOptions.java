package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.harness.Machine;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a suite's race against the peers. */
public final class RaceOptions {
  enum Peer {
    DUCKDB,
    CSV,
    SPARK,
    NONE
  }

  enum Phase {
    LOAD,
    FIRST,
    WARM
  }

  @Option(
      names = {"-q", "--queries"},
      split = ",",
      paramLabel = "QUERY",
      description = "Names or numbers of the queries to run. Only their tables are loaded.")
  List<String> queries = new ArrayList<>();

  @Option(
      names = "--peers",
      split = ",",
      paramLabel = "PEER",
      description =
          "Any of duckdb (tables loaded), csv (DuckDB on the files) and spark; or none, which also"
              + " leaves the answers unchecked. Default: duckdb,csv.")
  private List<Peer> peers = new ArrayList<>();

  @Option(names = "--threads", paramLabel = "N", description = "For every engine. Default: cores.")
  int threads = Machine.cores();

  @Option(names = "--warmups", paramLabel = "N", description = "Untimed passes. Default: 3.")
  private @Nullable Integer warmups;

  @Option(names = "--rounds", paramLabel = "N", description = "Timed passes. Default: 7.")
  private @Nullable Integer rounds;

  @Option(
      names = "--quick",
      description =
          "For tuning: 1 warm-up, 3 rounds, duckdb as the only peer, and the column cache kept from"
              + " the last race, which makes the load and first-run times incomparable.")
  boolean quick;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A Paceline setting.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--explain", description = "Print each query's plan.")
  boolean explain;

  @Option(names = "--analyze", description = "Print each query's EXPLAIN ANALYZE, when warm.")
  boolean analyze;

  @Option(names = "--jfr", paramLabel = "FILE", description = "Record Paceline with JFR.")
  @Nullable Path recording;

  @Option(
      names = "--jfr-phase",
      paramLabel = "PHASE",
      description = "What to record: load, first or warm (extra passes; the default).")
  Phase recordedPhase = Phase.WARM;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draw the warm ratios to the first peer as SVG.")
  @Nullable Path chart;

  boolean races(Peer peer) {
    if (peers.isEmpty()) {
      return peer == Peer.DUCKDB || (peer == Peer.CSV && !quick);
    }
    return peers.contains(peer);
  }

  boolean hasPeers() {
    return races(Peer.DUCKDB) || races(Peer.CSV) || races(Peer.SPARK);
  }

  Rounds rounds() {
    int usualWarmups = quick ? 1 : 3;
    int usualRounds = quick ? 3 : 7;
    return new Rounds(
        warmups != null ? warmups : usualWarmups, rounds != null ? rounds : usualRounds);
  }
}
