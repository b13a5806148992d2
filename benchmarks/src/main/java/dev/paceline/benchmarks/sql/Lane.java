package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.answer.Rows;
import dev.paceline.benchmarks.harness.Timing;
import java.sql.SQLException;

/**
 * Takes one contender through a workload, a pass over all the queries at a time. A query that fails
 * is noted and left out from then on, so that one fault does not cost the other figures.
 */
public final class Lane {
  private interface Step {
    void take(Query query) throws SQLException;
  }

  private final Contender contender;
  private final Workload workload;
  private final Times times;

  private Lane(Contender contender, Workload workload, double loadMillis) {
    this.contender = contender;
    this.workload = workload;
    this.times = new Times(contender.name(), loadMillis);
  }

  /** Loads the workload's tables into the contender. */
  public static Lane load(Contender contender, Workload workload) throws SQLException {
    System.err.println("Loading " + contender.name());
    return new Lane(contender, workload, Timing.millis(() -> contender.load(workload)));
  }

  public Times times() {
    return times;
  }

  /** Runs every query. Only the very first such pass leaves times, as the first runs. */
  public void pass() {
    forEachQuery(query -> times.add(query, contender.run(query.sql()), false));
  }

  /** Runs every query, as one of the rounds whose median is its warm time. */
  public void timedRound() {
    forEachQuery(query -> times.add(query, contender.run(query.sql()), true));
  }

  /** Runs every query once more, to compare all its cells with the referee's. */
  public void check(Contender referee) {
    System.err.println("Checking " + contender.name() + " against " + referee.name());
    forEachQuery(
        query ->
            contender
                .differenceFrom(referee, query.sql())
                .ifPresent(difference -> times.fail(query, "wrong answer: " + difference)));
  }

  /** Prints each query's plan; if asked to, with the metrics of one more run. */
  public void printPlans(boolean analyze) {
    for (Query query : workload.queries()) {
      System.out.println("-- " + query.name());
      String explain = analyze && !times.hasFailed(query) ? "EXPLAIN ANALYZE " : "EXPLAIN ";
      try (Rows plan = contender.answer(explain + query.sql())) {
        for (var row = plan.next(); row != null; row = plan.next()) {
          row.forEach(System.out::println);
        }
      } catch (SQLException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private void forEachQuery(Step step) {
    for (Query query : workload.queries()) {
      if (!times.hasFailed(query)) {
        try {
          step.take(query);
        } catch (SQLException e) {
          times.fail(query, String.valueOf(e.getMessage()));
        }
      }
    }
  }
}
