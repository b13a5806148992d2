package dev.paceline.sql;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.testing.Rows;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Large statements run, and those past a stated limit are refused by that limit's name. */
@Tag("slow")
class LimitsTest {
  private static final String ENDLESS =
      "WITH RECURSIVE r(n) AS (FROM range(%d) UNION ALL SELECT n + 1 FROM r) SELECT count(*) FROM r";

  private static Engine engine;
  private static Session session;

  @BeforeAll
  static void open() {
    engine = Engine.inMemory(Map.of());
    session = engine.newSession();
    Rows.of(session, "CREATE TABLE t AS FROM (VALUES (1), (2), (499)) v (i)");
  }

  @AfterAll
  static void close() {
    engine.close();
  }

  static Stream<Arguments> large() {
    return Stream.of(
        large("IN list", "SELECT count(*) FROM t WHERE i IN (" + list(10_000, "%d", ", ") + ")", 3),
        large(
            "CASE",
            "SELECT sum(CASE " + list(500, "WHEN i = %1$d THEN %1$d", " ") + " END) FROM t",
            502),
        large("columns", "SELECT " + list(2_000, "i + %d", ", ") + " FROM t WHERE i = 2", 2),
        large("join", "SELECT count(*) FROM t " + list(63, "JOIN t t%d USING (i)", " "), 3),
        large("OR chain", "SELECT count(*) FROM t WHERE " + list(2_000, "i = %d", " OR "), 3),
        large(
            "LIKE chain",
            "SELECT count(*) FROM t WHERE " + list(500, "i::TEXT LIKE '%d%%'", " OR "),
            3),
        large(
            "sum",
            "SELECT " + list(Limits.EXPRESSION_DEPTH - 1, "i", " + ") + " FROM t WHERE i = 1",
            Limits.EXPRESSION_DEPTH - 1),
        large(
            "concatenation",
            "SELECT length(" + list(2_000, "i::TEXT", " || ") + ") FROM t WHERE i = 1",
            2_000),
        large(
            "VALUES",
            "SELECT count(*) FROM (VALUES " + list(10_000, "(%d, 'x')", ", ") + ")",
            10_000),
        large(
            "UNION ALL",
            "SELECT count(*) FROM (" + list(Limits.SET_OPERANDS, "SELECT %d", " UNION ALL ") + ")",
            Limits.SET_OPERANDS),
        large(
            "WITH chain",
            "WITH w0 AS (FROM t), "
                + chain(100, "w%d AS (SELECT i + 1 AS i FROM w%d)")
                + " SELECT min(i) FROM w100",
            101),
        large(
            "WITH doubling",
            "WITH w0 AS (FROM t), "
                + chain(30, "w%d AS (SELECT a.i FROM w%2$d a JOIN w%2$d b USING (i))")
                + " SELECT count(*) FROM w30",
            3),
        large(
            "calls",
            "SELECT " + nest(Limits.NESTING - 1, "abs(", "i", ")") + " FROM t WHERE i = 2",
            2),
        large(
            "generated OR",
            "SELECT count(*) FROM t WHERE " + nest(Limits.NESTING, "(", "i = 0", " OR i < 3)"),
            2),
        large(
            "nested CASE",
            "SELECT "
                + nest(Limits.NESTING - 2, "CASE WHEN i = 0 THEN 0 ELSE ", "i", " END")
                + " FROM t WHERE i = 2",
            2),
        large(
            "derived tables",
            "SELECT count(*) FROM " + nest(Limits.NESTING, "(SELECT i + 1 AS i FROM ", "t", ")"),
            3),
        large("scalar sub-queries", "SELECT " + nest(Limits.NESTING, "(SELECT ", "7", ")"), 7));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("large")
  void runsForACallerWithASmallStack(String name, String sql, long first) throws Exception {
    FutureTask<Object> value = new FutureTask<>(() -> Rows.of(session, sql).single());
    new Thread(null, value, "caller", 256 << 10).start();
    assertThat(((Number) value.get()).longValue()).as(name).isEqualTo(first);
  }

  @Test
  void aShortQueryReadsADeepView() throws Exception {
    Rows.of(session, "CREATE VIEW deep AS FROM " + nest(300, "(SELECT i + 1 AS i FROM ", "t", ")"));
    runsForACallerWithASmallStack("view", "SELECT min(i) FROM deep", 301);
  }

  @Test
  void anEndlessRecursionFailsWhenItsRowsFillMemory() {
    try (Engine small = Engine.inMemory(Map.of("memory_limit", "32MB"));
        Session tight = small.newSession()) {
      assertThatThrownBy(() -> Rows.of(tight, ENDLESS.formatted(100_000)))
          .hasMessageContaining("\"r\" has more rows than fit in memory_limit");
    }
  }

  @Test
  @EnabledIfSystemProperty(
      named = "full",
      matches = "true",
      disabledReason = "A million rounds take long")
  void anEndlessRecursionFailsAfterItsLastRound() {
    assertRefused(ENDLESS.formatted(1), "\"r\" still adds rows after 1,000,000 rounds");
  }

  @Test
  void refusesWhatIsPastALimit() {
    assertRefused("SELECT " + nest(100_000, "(", "1", ")"), "at most 1000 deep");
    assertRefused(
        "SELECT " + nest(100_000, "CASE WHEN true THEN ", "1", " END"), "at most 1000 deep");
    assertRefused("SELECT " + list(100_000, "i", " + ") + " FROM t", "at most 1000 deep");
    assertRefused("SELECT " + "NOT ".repeat(100_000) + "true", "at most 1000 deep");
    assertRefused("SELECT " + "- ".repeat(100_000) + "i FROM t", "at most 1000 deep");
    assertRefused("SELECT i" + "::INTEGER".repeat(100_000) + " FROM t", "at most 1000 deep");
    assertRefused(
        "SELECT i AS w0, " + chain(40, "w%2$d + w%2$d AS w%1$d") + " FROM t",
        "at most 1000000 parts");
    assertRefused(list(100_000, "SELECT %d", " UNION "), "at most 2000 queries");
    assertRefused("SELECT 1 FROM " + list(10_000, "t t%d", ", "), "at most 256 tables");
    assertRefused("SELECT '" + "x".repeat(Limits.LENGTH) + "'", "at most 16777216 characters");
  }

  private static void assertRefused(String sql, String limit) {
    assertThatThrownBy(() -> Rows.of(session, sql))
        .hasMessageContaining(limit)
        .isInstanceOfSatisfying(
            QueryException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.LIMIT_EXCEEDED));
  }

  private static Arguments large(String name, String sql, long first) {
    return Arguments.of(name, sql, first);
  }

  private static String list(int count, String pattern, String separator) {
    return IntStream.range(0, count).mapToObj(pattern::formatted).collect(joining(separator));
  }

  /** The pattern gets each number from one, and the number before it. */
  private static String chain(int count, String pattern) {
    return IntStream.range(0, count)
        .mapToObj(i -> pattern.formatted(i + 1, i))
        .collect(joining(", "));
  }

  private static String nest(int depth, String open, String core, String close) {
    return open.repeat(depth) + core + close.repeat(depth);
  }
}
