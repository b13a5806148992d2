package dev.paceline.sql.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.optimizer.random.RandomQueries;
import dev.paceline.sql.internal.optimizer.random.RandomTables;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is reused from queries with other constants must give what planning afresh gives. */
class PlanReuseTest {
  /** For each kind of hole, values of several types and scales, and some that fail. */
  private static final Map<String, List<String>> FILLINGS =
      Map.of(
          "#n",
          List.of(
              "0",
              "1",
              "2",
              "3",
              "7",
              "7",
              "2.5",
              "2.50",
              "0.125",
              "12.255",
              "2147483648",
              "1e1",
              "99999999999999999999"),
          "#s",
          List.of("'a'", "'b%'", "'%'", "''", "'it''s'", "'2'", "'2.255'", "'2020-01-02'"),
          "#t",
          List.of("'2020-01-02'", "'2020-01-03 00:00:00'", "'2020-01-02 10:30:00'", "'never'"));

  private final Engine engine = Engine.inMemory(Map.of("threads", "2"));
  private final Session session = engine.newSession();
  private final Random random = new Random(1);
  private int freshQueries;

  @BeforeEach
  void createTables() {
    Rows.of(
        session,
        "CREATE TABLE t (id INTEGER PRIMARY KEY, i INTEGER, m DECIMAL(5,2), x DOUBLE, s VARCHAR, d"
            + " DATE, ts TIMESTAMP)");
    Rows.of(
        session,
        """
        INSERT INTO t VALUES (1, 0, 2.5, 2.5, 'a', '2020-01-01', '2020-01-02 10:30:00'),
          (2, 2, 2.26, -1, 'bc', '2020-01-02', '2020-01-02'), (3, -2, 12.26, 7, '2', '2020-01-03', NULL),
          (7, NULL, NULL, NULL, NULL, NULL, '2020-01-03'), (8, -7, -2.5, 0, 'it''s', '2020-01-02', NULL)
        """);
    Rows.of(session, "CREATE VIEW v AS SELECT id, i + 1 AS j, 3 AS three FROM t WHERE id < 8");
  }

  @AfterEach
  void close() {
    engine.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM t WHERE i > #n AND m <= #n",
        "SELECT id FROM t WHERE i >= -#n AND m > -(#n) AND x <> - -#n AND i - #n < +#n",
        "SELECT id FROM t WHERE m = #s OR x BETWEEN #n AND #n * 2",
        "SELECT id FROM t WHERE #n = #n AND id = #n",
        "SELECT id FROM t WHERE id / #n > 1 AND #n % id < 1",
        "SELECT id FROM t WHERE id IN (#n, #n, NULL) OR s NOT IN (#s, #s)",
        "SELECT id FROM t WHERE s LIKE #s AND s >= #s",
        "SELECT id FROM t WHERE d >= TIMESTAMP #t AND ts < #t",
        "SELECT id FROM t WHERE d < CAST(#t AS TIMESTAMP) + INTERVAL #n DAY",
        "SELECT id FROM t WHERE ts - d < CAST('#n hours' AS INTERVAL)",
        "SELECT id FROM t WHERE s = #s\n#s",
        "SELECT #n, i + #n, (SELECT count(*) FROM t WHERE i < #n) FROM t WHERE id > #n",
        "SELECT i > #n AS big, count(*) FROM t WHERE id <> #n GROUP BY i > #n",
        "SELECT s, id FROM t WHERE id > #n ORDER BY #n, id LIMIT #n",
        "SELECT id, sum(m) FROM t WHERE id = #n GROUP BY id, s HAVING sum(m) > #n",
        "SELECT i + #n AS k FROM t WHERE k > #n",
        "SELECT * FROM v WHERE j < #n AND three = #n",
        "SELECT * FROM (SELECT id, rank() OVER (ORDER BY id) r FROM t WHERE id > #n) WHERE r <= #n",
        "WITH w AS (SELECT * FROM t WHERE id > #n) SELECT count(*) FROM w WHERE i IS DISTINCT FROM #n",
        "SELECT a.id, b.id FROM t a LEFT JOIN t b ON a.id = b.i + #n WHERE b.m < #n OR #n = 1",
        "SELECT id FROM t WHERE i + #n IN (SELECT id FROM t WHERE id < #n) UNION SELECT #n"
      })
  void otherConstantsGiveWhatAFreshPlanGives(String shape) {
    Pattern hole = Pattern.compile("#[nst]");
    for (int run = 0; run < 16; run++) {
      assertAsFresh(hole.matcher(shape).replaceAll(found -> pick(FILLINGS.get(found.group()))));
    }
  }

  @Test
  void parametersOfAnyTypeGiveWhatAFreshPlanGives() {
    List<Object> values =
        Arrays.asList(
            null,
            2,
            7L,
            2.5,
            new BigDecimal("2.255"),
            "2",
            "2020-01-02",
            LocalDate.of(2020, 1, 2),
            LocalDateTime.of(2020, 1, 2, 10, 30));
    for (int run = 0; run < 40; run++) {
      assertAsFresh("SELECT id FROM t WHERE m < ? OR d >= ?", pick(values), pick(values));
      assertAsFresh("SELECT $1, id FROM t WHERE i < $1 AND id > $2", pick(values), pick(values));
    }
  }

  /** {@code -Dreuse.count} runs more of them. */
  @Test
  void randomQueriesWithOtherNumbersGiveWhatAFreshPlanGives() {
    RandomTables.statements(0).forEach(statement -> Rows.of(session, statement));
    Pattern compared = Pattern.compile("(?<=[=<>] |BETWEEN |AND |IN \\()\\d+\\b");
    for (long seed = 0; seed < Long.getLong("reuse.count", 25); seed++) {
      String query = RandomQueries.query(seed);
      for (int run = 0; run < 3; run++) {
        assertAsFresh(compared.matcher(query).replaceAll(found -> "" + random.nextInt(6)));
      }
    }
  }

  @Test
  void queriesOnOneTableShareAPlanUntilItChanges() {
    String shape = "SELECT count(*) FROM t WHERE s <> '%s' AND ts >= TIMESTAMP '%s' AND i > -%d";
    plan(shape.formatted("a", "2020-01-01", 1));
    PlanNode shared = plan(shape.formatted("b", "2020-01-02", 2));
    String third = shape.formatted("c", "2020-01-02 01:00", 3);

    assertThat(plan(third)).isSameAs(shared);
    assertThat(Rows.of(session, third).single()).isEqualTo(1L);

    Rows.of(session, "INSERT INTO t (id, i, s, ts) VALUES (9, 9, 'z', '2021-01-01')");
    assertThat(plan(third)).isNotSameAs(shared);
    assertThat(Rows.of(session, third).single()).isEqualTo(2L);
  }

  @Test
  void aQueryDoesNotNeedTheFileOfAnotherWithItsOutline(@TempDir Path folder) throws IOException {
    String shape = "SELECT n FROM read_csv('%s') WHERE n > %d";
    for (int n = 1; n <= 3; n++) {
      Path file = Files.writeString(folder.resolve(n + ".csv"), "n\n" + n + "\n");
      assertThat(Rows.of(session, shape.formatted(file, n - 1)).single()).isEqualTo((long) n);
      Files.delete(file);
    }
    assertThatThrownBy(() -> Rows.of(session, shape.formatted(folder.resolve("3.csv"), 0)))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining("3.csv");
  }

  @Test
  void plansTakeABoundedShareOfTheMemoryLimit() {
    session.set("memory_limit", "64MB");
    MemoryBudget budget = Primitives.memoryBudget(engine.context());
    long free = budget.free();
    for (int i = 0; i < 40; i++) {
      plan("SELECT '%s' AS c%d".formatted("x".repeat(5_000), i));
    }

    assertThat(free - budget.free()).isBetween(2L << 20, 5L << 20);
  }

  private PlanNode plan(String sql) {
    SqlText source = SqlText.of(sql);
    return new Job(session, source, Optional.of(List.of()), new QueryControl())
        .plan(Lexer.tokens(source))
        .plan();
  }

  /** A comment of its own keeps the cache from knowing a query. */
  private void assertAsFresh(String sql, Object... parameters) {
    String fresh = sql.replaceFirst("SELECT", "SELECT/*%05d*/".formatted(++freshQueries));
    String known = sql.replaceFirst("SELECT", "SELECT/*00000*/");
    assertThat(outcome(known, parameters))
        .as("%s with %s", sql, Arrays.toString(parameters))
        .isEqualTo(outcome(fresh, parameters));
  }

  private List<Object> outcome(String sql, Object... parameters) {
    try {
      Rows rows = Rows.of(session, sql, parameters);
      return List.of(rows.names(), rows.lines().stream().sorted().toList());
    } catch (QueryException e) {
      return List.of(e.code(), e.getMessage().lines().limit(2).toList());
    }
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
