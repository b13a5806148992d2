package dev.paceline.sql.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Fast paths against DuckDB, on a table whose chunks differ in width, nulls and dictionary. So one
 * query takes a shortcut in some chunks and the general way in others.
 */
@Tag("slow")
class MixedChunksTest {
  private static final String TABLE =
      """
      SELECT i, i // 3 AS run,
        CASE part WHEN 0 THEN i % 256 - 128 WHEN 1 THEN nullif(i * 7 % 65536 - 32768, 24579)
          WHEN 2 THEN (i % 3 - 1) * 2147483647 + i % 2 * (1 - i % 3)
          ELSE CASE i % 5 WHEN 0 THEN 9223372036854775807 - i % 2 WHEN 1 THEN -9223372036854775807 - i % 2
            WHEN 2 THEN i % 100 END END AS n,
        CAST(CASE part WHEN 0 THEN i % 90 WHEN 1 THEN -i WHEN 2 THEN NULL ELSE 9999999999999999 - i % 3 END AS DECIMAL(18,2)) AS d,
        CAST(CASE i % 7 WHEN 0 THEN 'nan' WHEN 1 THEN '-0.0' WHEN 2 THEN '0.0' WHEN 3 THEN '-inf' WHEN 4 THEN '1.5' END AS DOUBLE) AS f,
        CASE part WHEN 0 THEN '' || i % 5 WHEN 1 THEN '' || nullif(i % 300, 4) WHEN 2 THEN '' || i
          ELSE if(i % 2 = 0, 'none', '3') END AS s
      FROM (SELECT range AS i, range // 10240 AS part FROM range(40960))
      """;

  private static final List<String> QUERIES =
      List.of(
          // Ranges, and lists that are unrolled or looked up.
          "SELECT count(*) FILTER (WHERE n > -128), count(*) FILTER (WHERE n <> 9223372036854775806), count(*) FILTER (WHERE n = 127),"
              + " count(*) FILTER (WHERE n <= -9223372036854775807), count(*) FILTER (WHERE n IN (127, -9223372036854775807, 5)),"
              + " count(*) FILTER (WHERE n NOT IN (1, 2, 3, 4, 5, 6, 7, -128, 9223372036854775807)) FROM t",
          "SELECT count(*) FILTER (WHERE f > 0), count(*) FILTER (WHERE f IN (0, 1.5)), count(*) FILTER (WHERE f = f), count(*) FILTER (WHERE n < d) FROM t",
          // Arithmetic on longs in some chunks, and on 128 bits in others.
          "SELECT sum(n), sum(d * CAST(d AS DECIMAL(19,2))) FILTER (WHERE i < 30800), sum(coalesce(d, 1)), min(n), max(n) FROM t",
          // Dictionaries: one code, each entry, and an entry that fails but that no row reaches.
          "SELECT count(*) FILTER (WHERE s = '3'), count(*) FILTER (WHERE s = '299'), count(*) FILTER (WHERE coalesce(s, '1') LIKE '1%') FROM t",
          "SELECT sum(CAST(s AS INTEGER)) FROM t WHERE i % 2 = 1",
          // Grouping by a window, packed keys, tuples and runs.
          "SELECT count(*), sum(c * c), min(n), max(n) FROM (SELECT n, count(*) c FROM t GROUP BY n)",
          "SELECT count(*), sum(c * c), max(s) FROM (SELECT s, count(*) c FROM t GROUP BY n, s)",
          "SELECT count(*), sum(c * c), count(DISTINCT f) FROM (SELECT f, count(*) c FROM t GROUP BY f, d, s)",
          "SELECT count(*), sum(c * c) FROM (SELECT count(n) c FROM t GROUP BY run)",
          "SELECT count(*), sum(c * c) FROM (SELECT count(*) c FROM t GROUP BY s, run)",
          // Join tables that are arrays, bitmaps and hashed, and their keys as filters.
          "SELECT count(*), sum(a.i) FROM t a JOIN t b ON a.n = b.n WHERE b.i < 40",
          "SELECT count(*), sum(a.i) FROM t a JOIN t b ON a.n = b.i WHERE b.i % 997 = 2",
          "SELECT count(*), sum(a.i) FROM t a JOIN t b ON a.n IS NOT DISTINCT FROM b.n WHERE b.i > 40948",
          "SELECT count(*), sum(a.i) FROM t a JOIN t b ON a.s = b.s AND a.f = b.f WHERE b.i % 1500 = 3",
          "SELECT count(*), sum(a.i) FROM t a JOIN t b ON a.s = b.s AND a.n > b.n WHERE b.i % 400 = 3",
          "SELECT count(*) FROM t WHERE n NOT IN (SELECT n FROM t WHERE i > 40940 AND n < 50)",
          // Chunks in the order of their promise.
          "SELECT n, i FROM t ORDER BY n DESC NULLS LAST, i LIMIT 3",
          "SELECT d, i FROM t WHERE s <> '3' ORDER BY d NULLS LAST, i LIMIT 3");

  @RegisterExtension final Engines db = new Engines();

  @Test
  void everyChunkGivesDuckDbsAnswer() throws SQLException {
    db.duck("CREATE TABLE t AS " + TABLE);
    db.duck("COPY t TO '@t.parquet' (ROW_GROUP_SIZE 10240)");
    for (String query : QUERIES) {
      assertThat(db.ours(query)).as(query).isEqualTo(db.duck(query));
    }
    // Only a table that was read whole is known to be in order.
    db.ours("CREATE TEMP TABLE whole AS FROM t");
    assertThat(db.ours("EXPLAIN SELECT count(n) FROM whole GROUP BY run").toString())
        .contains("2 partitions")
        .doesNotContain("Exchange");
    for (String query : QUERIES) {
      assertThat(db.ours(query.replaceAll("\\bt\\b", "whole"))).as(query).isEqualTo(db.duck(query));
    }
  }
}
