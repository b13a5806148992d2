package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.harness.RatioTable;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** The tables of a finished race. Ratios divide the first contender's times by each other's. */
public record Report(List<Query> queries, List<String> names, List<Times> times) {
  public Report(List<Query> queries, List<Times> times) {
    this(queries, times.stream().map(Times::contender).toList(), times);
  }

  public RatioTable load(String label) {
    return new RatioTable("Load, ms", names)
        .add(label, times.stream().mapToDouble(Times::load).toArray());
  }

  public RatioTable firstRuns() {
    return table("First run, ms", Times::first);
  }

  public RatioTable warm() {
    return table("Warm, ms", Times::warm);
  }

  private RatioTable table(String title, ToDoubleBiFunction<Times, Query> time) {
    RatioTable table = new RatioTable(title, names);
    for (Query query : queries) {
      table.add(
          query.name(), times.stream().mapToDouble(t -> time.applyAsDouble(t, query)).toArray());
    }
    return table;
  }

  /** Says whether these checked runs of Paceline were right, and gives the exit status. */
  public static int printVerdict(List<Times> ours) {
    int status = printFailures(ours);
    if (status == 0) {
      System.out.println("Paceline's answers all agree with DuckDB's.");
    }
    return status;
  }

  public static int printFailures(List<Times> ours) {
    List<String> failures = ours.stream().flatMap(times -> times.failures().stream()).toList();
    failures.forEach(failure -> System.out.println("FAILED " + failure));
    return failures.isEmpty() ? 0 : 1;
  }
}
