package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.harness.Averages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One contender's times in a race. A query that failed or was answered wrongly has none: NaN. */
public final class Times {
  private final String contender;
  private final double loadMillis;
  private final Map<Query, Contender.Run> firstRuns = new HashMap<>();
  private final Map<Query, List<Double>> warmMillis = new HashMap<>();
  private final Map<Query, String> failures = new LinkedHashMap<>();

  Times(String contender, double loadMillis) {
    this.contender = contender;
    this.loadMillis = loadMillis;
  }

  public String contender() {
    return contender;
  }

  public double load() {
    return loadMillis;
  }

  public double first(Query query) {
    Contender.Run run = firstRuns.get(query);
    return run == null || hasFailed(query) ? Double.NaN : run.millis();
  }

  /** The median of the timed rounds. */
  public double warm(Query query) {
    List<Double> rounds = hasFailed(query) ? List.of() : warmMillis.getOrDefault(query, List.of());
    return Averages.median(rounds.stream().mapToDouble(Double::doubleValue).toArray());
  }

  public Collection<String> failures() {
    return failures.values();
  }

  boolean hasFailed(Query query) {
    return failures.containsKey(query);
  }

  /** Notes a run. Every run of a query must give as many rows as its first. */
  void add(Query query, Contender.Run run, boolean timedRound) {
    Contender.Run first = firstRuns.putIfAbsent(query, run);
    if (first != null && first.rows() != run.rows()) {
      fail(query, "gave " + first.rows() + " rows at first, and later " + run.rows());
    } else if (timedRound) {
      warmMillis.computeIfAbsent(query, key -> new ArrayList<>()).add(run.millis());
    }
  }

  void fail(Query query, String reason) {
    failures.put(query, contender + ", " + query.name() + ": " + reason);
  }
}
