package dev.paceline.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import dev.paceline.sql.internal.testing.Spills;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tables several times the size of the budget, against DuckDB. Parts are cut again, runs are merged
 * in several passes, and half of the rows have the same key.
 */
class SpillTest {
  private static final int ROWS = Integer.getInteger("spill.rows", 60_000);

  private static final List<String> VIEWS =
      List.of(
          """
          CREATE TEMPORARY VIEW t AS SELECT i AS id,
            CASE WHEN i %% 2 = 0 THEN 7 WHEN i %% 101 = 0 THEN NULL ELSE i * 7919 %% 20011 END AS k,
            CASE WHEN i %% 13 > 0 THEN i * 104729 %% 50021 END AS v,
            'text number ' || (i * 31 %% 40009) AS s
          FROM range(%d) r(i)"""
              .formatted(ROWS),
          """
          CREATE TEMPORARY VIEW few AS SELECT i AS id, nullif(i % 9, 0) * 7 AS k, i * 1300 AS v
          FROM range(40) r(i)""");

  private static Engine engine;
  private static Connection duckDb;

  @BeforeAll
  static void start() throws SQLException {
    engine = Engine.inMemory(Map.of("threads", "2", "memory_limit", "1MB"));
    duckDb = DriverManager.getConnection("jdbc:duckdb:");
    for (String view : VIEWS) {
      Rows.of(duckDb, view);
    }
  }

  @AfterAll
  static void stop() throws SQLException {
    engine.close();
    duckDb.close();
  }

  private static Session newSession(Engine on) {
    Session session = on.newSession();
    VIEWS.forEach(view -> Rows.of(session, view));
    return session;
  }

  /**
   * Each query gives two columns of numbers, which are summed up in ways that any error shows in.
   */
  @Tag("slow")
  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          hash join   | SELECT a.id, b.id FROM t a JOIN t b ON a.s = b.s
          hash join   | SELECT a.id, b.id FROM t a FULL JOIN t b ON a.v = b.id AND a.id < b.v
          aggregate   | SELECT min(id), count(*) FROM t GROUP BY s, v
          aggregate   | SELECT median(v) * 2, length(string_agg(right(s, 2), ',')) FROM t GROUP BY k
          ggregate    | SELECT k, strpos(string_agg(right(s, 2), '' ORDER BY v, id), '1234') + count(DISTINCT v) FROM t GROUP BY k
          ggregate    | SELECT sum(DISTINCT v), strpos(string_agg(DISTINCT right(s, 4), '' ORDER BY right(s, 4) DESC), '1234') FROM t
          ggregate    | SELECT quantile_cont(v, 0.25) * 4 + mad(v) * 4, mode(least(v, 49900)) + round(entropy(v) * 1e6) FROM t, range(4)
          ggregate    | SELECT right(quantile_disc(right(s, 3), 0.9), 2), median(DISTINCT id * 4 + j) * 2 FROM t, range(4) r(j)
          aggregate   | SELECT x, 1 FROM (SELECT v AS x FROM t EXCEPT SELECT k FROM t)
          Window      | SELECT id, sum(v) OVER (PARTITION BY k ORDER BY s, id) + lag(id, 5000, 0) OVER (PARTITION BY k ORDER BY s, id) FROM t
          Window      | SELECT id, rank() OVER (ORDER BY k) + count(DISTINCT s) OVER () + count(DISTINCT v) OVER (ORDER BY k) + max(v) OVER (ORDER BY k RANGE 500 PRECEDING) FROM t
          Window      | SELECT id, median(v) OVER (ORDER BY id ROWS 20 PRECEDING) * 2 FROM t
          ASOF        | SELECT a.id, b.id FROM t a ASOF LEFT JOIN t b ON a.k = b.k AND a.v > b.id
          ASOF        | SELECT a.id, b.v FROM t a ASOF JOIN t b ON a.id <= b.v
          Top         | SELECT id, v FROM t ORDER BY s DESC, id LIMIT 30000
          """)
  void givesDuckDbsRows(String operator, String query) throws SQLException {
    check(operator, query);
  }

  /** The hint puts the large side, with its one frequent key, into the table. */
  @Tag("slow")
  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          join (inner)     | SELECT /*+ BROADCAST(t) */ f.id, t.id FROM few f JOIN t ON f.k = t.k
          hash join        | SELECT /*+ BROADCAST(t) */ f.id, t.id FROM few f LEFT JOIN t ON f.k = t.k AND t.id BETWEEN f.v * 3 AND f.v * 3 + 9
          nested-loop join | SELECT /*+ BROADCAST(t) */ f.id, t.id FROM few f JOIN t ON t.v + f.v = 40000
          join (mark)      | SELECT id, CASE v IN (SELECT k FROM t) WHEN true THEN 1 WHEN false THEN 2 END FROM t
          join (mark)      | SELECT id, CASE v IN (SELECT id * 2 FROM t) WHEN true THEN 1 WHEN false THEN 2 END FROM t
          """)
  void partitionsABroadcastThatIsTooLarge(String operator, String query) throws SQLException {
    assertThat(check(operator, query)).contains("it turned out too large to broadcast");
  }

  @Test
  @Tag("slow")
  void sortsInSeveralPasses() throws SQLException {
    String sql = "SELECT id FROM t ORDER BY k DESC, s, v NULLS FIRST, id";
    try (Session session = newSession(engine)) {
      assertThat(Rows.of(session, sql).values()).isEqualTo(Rows.of(duckDb, sql).values());
      assertThat(Spills.holders(session, sql).get(true))
          .singleElement()
          .asString()
          .startsWith("Sort by");
    }
  }

  @Test
  @Tag("slow")
  void groupsOfAnOrderedTableStayInTheirRuns() throws SQLException {
    String create =
        "CREATE TEMPORARY TABLE runs AS SELECT id // 700 AS r, coalesce(v, 0) % 500 AS v FROM t";
    try (Session session = newSession(engine)) {
      Rows.of(duckDb, create);
      Rows.of(session, create);
      for (String inner : List.of("count(*)", "length(string_agg(v::VARCHAR ORDER BY v))")) {
        String sql =
            "SELECT r, sum(n * v) FROM (SELECT r, v, %s AS n FROM runs GROUP BY r, v) GROUP BY r"
                .formatted(inner);

        assertThat(Rows.of(session, sql).lines())
            .containsExactlyInAnyOrderElementsOf(Rows.of(duckDb, sql).lines());
        assertThat(String.join("\n", Spills.operators(session, sql)))
            .contains("(spilled ")
            .doesNotContain("Exchange");
      }
    }
  }

  @Test
  @Tag("slow")
  void concurrentQueriesShareTheBudgetAndGiveItBack() throws SQLException {
    List<String> queries =
        List.of(
            digest("SELECT a.id, b.id FROM t a JOIN t b ON a.s = b.s"),
            digest("SELECT min(id), median(v) * 2 FROM t GROUP BY k"),
            digest("SELECT id, sum(v) OVER (ORDER BY s, id) FROM t"),
            digest("SELECT id, v FROM t ORDER BY s, id LIMIT 40000"));
    try (Engine shared = Engine.inMemory(Map.of("threads", "4", "memory_limit", "2MB"))) {
      List<CompletableFuture<Rows>> answers = new ArrayList<>();
      for (String sql : queries) {
        Session session = newSession(shared);
        answers.add(
            CompletableFuture.supplyAsync(
                () -> Rows.of(session, sql), work -> new Thread(work).start()));
      }

      for (int i = 0; i < queries.size(); i++) {
        assertThat(answers.get(i).join().lines())
            .isEqualTo(Rows.of(duckDb, queries.get(i)).lines());
      }
      // Only cached plans and classes are left.
      MemoryBudget budget = Primitives.memoryBudget(shared.context());
      assertThat(budget.used()).isLessThanOrEqualTo(budget.limit() / 8);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          the sort             | SELECT * FROM few ORDER BY k
          the window           | SELECT sum(v) OVER (ORDER BY k) FROM few
          the aggregation      | SELECT k, sum(v) FROM few GROUP BY k
          the nested-loop join | SELECT * FROM range(9) a, range(9) b
          """)
  void aSpillQuotaNamesTheOperator(String operator, String sql) {
    Map<String, String> settings = Map.of("threads", "1", "memory_limit", "1", "spill_limit", "10");
    try (Engine limited = Engine.inMemory(settings);
        Session session = newSession(limited)) {
      assertThatThrownBy(() -> Rows.of(session, sql))
          .isInstanceOf(QueryException.class)
          .hasMessageContainingAll(operator, "spill_limit");
      assertThat(Rows.of(session, "SELECT count(*) FROM few").single()).isEqualTo(40L);
    }
  }

  @Test
  void aRowLargerThanTheBudgetNamesTheOperator() {
    try (Session session = newSession(engine)) {
      assertThatThrownBy(
              () ->
                  Rows.of(
                      session,
                      "SELECT repeat('x', 5000000 + id) AS x FROM few WHERE id < 2 ORDER BY x"))
          .hasMessageContainingAll("the sort", "one row", "memory_limit");
    }
  }

  @Test
  void aStateThatCannotSpillFailsItsQueryAlone() throws SQLException {
    String other = digest("SELECT min(id), count(*) FROM t GROUP BY s");
    try (Session failing = newSession(engine);
        Session bystander = newSession(engine)) {
      CompletableFuture<Rows> rows = CompletableFuture.supplyAsync(() -> Rows.of(bystander, other));

      assertThatThrownBy(() -> Rows.of(failing, "SELECT string_agg(repeat(s, 9)) FROM t"))
          .isInstanceOfSatisfying(
              QueryException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.OUT_OF_MEMORY))
          .hasMessageContainingAll("the aggregation", "one group", "memory_limit");
      assertThat(rows.join().lines()).isEqualTo(Rows.of(duckDb, other).lines());
    }
  }

  private static String check(String operator, String query) throws SQLException {
    String sql = digest(query);
    try (Session session = newSession(engine)) {
      assertThat(Rows.of(session, sql).lines()).isEqualTo(Rows.of(duckDb, sql).lines());
      List<String> operators = Spills.operators(session, sql);
      assertThat(operators).anyMatch(line -> line.contains(operator) && line.contains("(spilled "));
      return String.join("\n", operators);
    }
  }

  private static String digest(String query) {
    return """
        SELECT count(*), count(a), count(b), sum(a::BIGINT), sum(b::BIGINT),
          sum((a::BIGINT % 1009) * (b::BIGINT % 1013)) FROM ("""
        + query
        + ") q(a, b)";
  }
}
