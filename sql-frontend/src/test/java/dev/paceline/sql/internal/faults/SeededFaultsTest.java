package dev.paceline.sql.internal.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.io.FaultPoint;
import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.QueryControl;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Statements under a small budget and random faults, against DuckDB's rows. {@code -Dfault.runs}
 * sets how many must meet a fault, and {@code -Dfault.seed} the seed of the first.
 */
@Tag("slow")
class SeededFaultsTest {
  private static final int RUNS = Integer.getInteger("fault.runs", 100);
  private static final int FIRST_SEED = Integer.getInteger("fault.seed", 0);

  private static final List<String> QUERIES =
      List.of(
          "SELECT region, count(*), sum(amount), max(note) FROM sales GROUP BY region",
          "SELECT note, sum(amount) FROM sales GROUP BY note",
          "SELECT customer, count(DISTINCT note), median(amount) FROM sales GROUP BY customer",
          "SELECT id, note, name FROM sales JOIN customers USING (customer)",
          "SELECT id, name FROM customers c FULL JOIN sales s ON s.customer = c.customer",
          "SELECT id FROM sales WHERE customer NOT IN (SELECT customer FROM customers)",
          "SELECT note, amount FROM sales ORDER BY note",
          "SELECT id, rank() OVER (PARTITION BY customer ORDER BY note) FROM sales",
          "SELECT id, sum(amount) OVER (ORDER BY note ROWS 3 PRECEDING) FROM sales",
          "SELECT note FROM sales EXCEPT SELECT note FROM stored WHERE id % 3 = 0",
          "SELECT s.id, t.note FROM sales s JOIN stored t ON s.note = t.note",
          // Whichever rows the limit takes, both readers must see the same.
          "WITH firsts AS MATERIALIZED (SELECT DISTINCT note FROM sales LIMIT 20000)"
              + " SELECT count(*) FROM firsts a JOIN firsts b USING (note)");

  @TempDir Path data;
  @TempDir Path cache;
  @TempDir Path spill;
  @TempDir Path exports;
  private final Map<String, List<String>> expected = new HashMap<>();
  private final Map<String, Integer> outcomes = new TreeMap<>();
  private int runsWithFaults;

  @Test
  void eachRunGivesTheRightRowsOrAClearErrorAndFreesAllThatItTook() throws Exception {
    prepare();
    for (int seed = FIRST_SEED; runsWithFaults < RUNS; seed++) {
      try {
        run(new Random(seed * 0x9E3779B97F4A7C15L));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("Seed " + seed + ": " + e.getMessage(), e);
      }
    }
    System.out.println(RUNS + " runs with faults: " + outcomes);
    if (RUNS >= 100) {
      assertThat(outcomes).containsKeys("right despite faults", "IO_ERROR", "CANCELLED");
    }
  }

  private void prepare() throws IOException, SQLException {
    Sales.writeTo(data);
    try (Engine engine = Engine.open(data, Map.of("cache", "false"))) {
      Rows.of(engine.newSession(), "CREATE TABLE stored AS FROM sales");
    }
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
      Rows.of(duckDb, "CREATE TABLE sales AS FROM '" + data.resolve("sales.csv") + "'");
      Rows.of(duckDb, "CREATE TABLE customers AS FROM '" + data.resolve("customers.csv") + "'");
      Rows.of(duckDb, "CREATE TABLE stored AS FROM sales");
      for (String query : QUERIES) {
        expected.put(query, sorted(Rows.of(duckDb, query).lines()));
      }
    }
  }

  private void run(Random random) throws Exception {
    if (random.nextInt(8) == 0) {
      Folders.deleteQuietly(cache.resolve("columns"));
    }
    boolean quota = random.nextInt(12) == 0;
    Map<String, String> settings =
        Map.of(
            "memory_limit", Integer.toString(100_000 << random.nextInt(5)),
            "threads", Integer.toString(1 + random.nextInt(3)),
            "min_rows_per_task", "2000",
            "broadcast_threshold", random.nextBoolean() ? "0" : "256MiB",
            "spill_limit", quota ? Integer.toString(random.nextInt(600_000)) : "1GB",
            "spill_dir", spill.toString(),
            "cache_dir", cache.toString());
    try (Engine engine = Engine.open(data, settings)) {
      try (Session session = engine.newSession()) {
        runStatement(session, random, quota);
      }
      awaitNothingHeld(engine);
    }
    assertThat(spill).isEmptyDirectory();
  }

  private void runStatement(Session session, Random random, boolean quota) throws IOException {
    String query = QUERIES.get(random.nextInt(QUERIES.size()));
    Path export = exports.resolve("out.csv");
    List<String> steps =
        switch (random.nextInt(10)) {
          case 0 -> List.of("CREATE TEMP TABLE made AS " + query, "FROM made");
          case 1 -> List.of("CREATE TABLE made AS " + query, "FROM made");
          case 2 ->
              List.of(
                  "COPY (" + query + ") TO '" + export + "' (NULL 'NULL')",
                  "FROM '" + export + "'");
          default -> List.of(query);
        };
    QueryControl control = new QueryControl();
    Saboteur saboteur = new Saboteur(random, control);
    String outcome;
    int done = 0;
    FaultPoint.inject(saboteur);
    try {
      List<String> lines = List.of();
      for (; done < steps.size(); done++) {
        lines = Rows.under(control, session, steps.get(done)).lines();
      }
      assertThat(sorted(lines).equals(expected.get(query)))
          .as("%s after %s", steps, saboteur)
          .isTrue();
      if (steps.size() == 1 && query.endsWith("ORDER BY note")) {
        assertThat(lines.equals(expected.get(query))).as("the order after %s", saboteur).isTrue();
      }
      outcome = saboteur.hasStruck() ? "right despite faults" : "right with no fault";
    } catch (QueryException e) {
      boolean overQuota = quota && e.getMessage().contains("spill_limit");
      if (!overQuota && !saboteur.excuses().contains(e.code())) {
        throw new AssertionError(steps + " after " + saboteur + ": " + e.getMessage(), e);
      }
      assertThat(e.getMessage()).doesNotContain("Exception", "null");
      outcome = e.code().name();
    } finally {
      FaultPoint.inject(null);
      saboteur.restoreTables();
    }
    outcomes.merge(outcome, 1, Integer::sum);
    runsWithFaults += outcome.equals("right with no fault") ? 0 : 1;
    if (done == 0) {
      assertThat(session.tables()).hasSize(3);
      assertThat(exports).isEmptyDirectory();
    }
    Rows.of(session, "DROP TABLE IF EXISTS made");
    Files.deleteIfExists(export);
    assertThat(Sales.filesUnder(data.resolve("paceline.tables"))).hasSize(1);
  }

  /** The tasks of a query that has failed may take a moment to notice. */
  private void awaitNothingHeld(Engine engine) throws Exception {
    MemoryBudget budget = Primitives.memoryBudget(engine.context());
    ScratchSpace scratch = Primitives.scratch(engine.context());
    Instant deadline = Instant.now().plusSeconds(20);

    // Cached columns may stay, so they are evicted. What is left would be a leak.
    budget.setLimit(1);
    while ((budget.used() != 0 || scratch.bytes() != 0) && Instant.now().isBefore(deadline)) {
      Thread.sleep(2);
      budget.setLimit(1);
    }
    assertThat(budget.used()).as("bytes of memory").isZero();
    assertThat(scratch.bytes()).as("bytes of spill files").isZero();
  }

  private static List<String> sorted(List<String> lines) {
    return lines.stream().sorted().toList();
  }
}
