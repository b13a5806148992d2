package dev.paceline.sql.internal.optimizer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries whose plans would explode if any pass multiplied their parts. */
class LargeQueriesTest {
  private static Engine engine;
  private static Session session;

  @BeforeAll
  static void createTable() {
    engine = Engine.inMemory(Map.of("threads", "1"));
    session = engine.newSession();
    Rows.of(session, "CREATE TABLE t AS SELECT * FROM (VALUES (0, 1), (1, 2), (2, 0)) v(k, next)");
  }

  @AfterAll
  static void close() {
    session.close();
    engine.close();
  }

  /** A chain, a star and a clique; a region holds 64 inputs, so the last are joined on top. */
  @ParameterizedTest
  @ValueSource(strings = {"t%d.next", "t0.next", "t%d.k"})
  void joinsSeventyTables(String key) {
    String joins =
        repeat(69, " ", i -> "JOIN t t%d ON t%1$d.k = %s".formatted(i, key.formatted(i - 1)));

    assertThat(single("SELECT count(*) FROM t t0 " + joins)).isEqualTo("3");
  }

  @Test
  void findsTheLinksAmongSixtyFourTablesInAnyOrder() {
    String tables = repeat(64, ", ", i -> "t t" + (i * 37 % 64));
    String links = repeat(63, " AND ", i -> "t%d.k = t%d.next".formatted(i, i - 1));

    assertThat(single("SELECT t63.k FROM " + tables + " WHERE t0.k = 1 AND " + links))
        .isEqualTo("1");
  }

  @Test
  void unnestsManySubQueriesThatEachNeedTheOuterValues() {
    String sum =
        repeat(30, " + ", i -> "(SELECT count(*) FROM t WHERE k < o.k + %d)".formatted(i - 1));

    assertThat(single("SELECT " + sum + " FROM t o WHERE k = 0")).isEqualTo("84");
  }

  @Test
  void sharesCommonTablesThatEachReadTheLastTwice() {
    String chain =
        repeat(
            24,
            ", ",
            i -> "c%d AS (SELECT a.k FROM c%d a JOIN c%2$d b ON a.k = b.k)".formatted(i, i - 1));

    assertThat(single("WITH c0 AS (SELECT k FROM t), " + chain + " SELECT sum(k) FROM c24"))
        .isEqualTo("3");
  }

  @Test
  void computesColumnsThatEachUseTheLastTwice() {
    String chain = repeat(40, ", ", i -> "c%d AS (SELECT k + k AS k FROM c%d)".formatted(i, i - 1));

    assertThat(
            single(
                "WITH c0 AS (SELECT k::BIGINT AS k FROM t), "
                    + chain
                    + " SELECT min(k) FROM c40 WHERE k > 0"))
        .isEqualTo(Long.toString(1L << 40));
  }

  private static String repeat(int count, String separator, IntFunction<String> part) {
    return IntStream.rangeClosed(1, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  private static String single(String sql) {
    return Rows.of(session, sql).single().toString();
  }
}
