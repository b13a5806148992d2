package dev.paceline.sql.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tables of another database, here a file of DuckDB's. */
class OtherDatabaseTest {
  @RegisterExtension final Engines db = new Engines();

  private String url() {
    return "'jdbc:duckdb:" + db.folder.resolve("other.db") + "'";
  }

  @Test
  void readsWhatItWroteAndSendsColumnsAndFilters() {
    db.ours(
        "COPY (SELECT i AS id, nullif('n' || i % 3, 'n0') AS \"the name\", i * 0.5 AS half FROM range(100) t(i)) TO "
            + url()
            + " (table 'things', CREATE, BATCH_SIZE 30)");
    db.ours(
        "CREATE EXTERNAL TABLE things LOCATION "
            + url()
            + " OPTIONS (table 'things', partition_column 'id', partitions 3)");
    db.restart();
    assertThat(db.ours("SELECT count(*), sum(half), count(\"the name\"), max(id) FROM things"))
        .containsExactly("100|2475.0|66|99");
    assertThat(db.ours("SELECT count(*) FROM things")).containsExactly("100");
    String query =
        "SELECT id FROM things WHERE \"the name\" IN ('n1', 'x'' OR 1=1') AND (id < 5 OR id >= 97) AND id % 2 = 1 ORDER BY id";
    assertThat(db.ours(query)).containsExactly("1", "97");
    assertThat(db.ours("EXPLAIN " + query).toString())
        .contains(
            "3 partitions",
            "SELECT \"id\", \"the name\" FROM things WHERE",
            "\"the name\" IN (?, ?)",
            "\"id\" >= ?");
    db.ours("COPY (SELECT 500 AS ID) TO " + url() + " (table 'things')");
    assertThat(db.ours("SELECT count(*) FROM things a JOIN things b USING (id)"))
        .containsExactly("101");
  }

  @Test
  void writesAnRdd() {
    db.paceline()
        .registerTable(
            "points",
            db.paceline().context().parallelize(List.of(new Point(1, 2), new Point(3, 4))),
            Point.class);
    db.ours("COPY points TO " + url() + " (table 'p', CREATE)");
    assertThat(db.ours("FROM read_jdbc(" + url() + ", query => 'SELECT sum(x * y)::INT FROM p')"))
        .containsExactly("14");
  }

  record Point(int x, int y) implements Serializable {}

  @Test
  void saysWhatIsMissing() {
    assertThatThrownBy(() -> db.ours("FROM read_jdbc('jdbc:paceline:data', table => 't')"))
        .hasMessageContaining("An embedded Paceline cannot be read");
    assertThatThrownBy(
            () -> db.ours("FROM read_jdbc('jdbc:nothing:x?password=hunter2', table => 't')"))
        .hasMessageContaining("No JDBC driver takes jdbc:nothing:x?password=***")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(() -> db.ours("FROM read_jdbc(" + url() + ", table => 't; DROP TABLE t')"))
        .hasMessageContaining("Give the option table");
    assertThatThrownBy(
            () -> db.ours("FROM read_jdbc(" + url() + ", table => 't', query => 'FROM u')"))
        .hasMessageContaining("not both");
    assertThatThrownBy(
            () ->
                db.ours(
                    "FROM read_jdbc("
                        + url()
                        + ", table => 't', password_env => 'PACELINE_NO_SUCH')"))
        .hasMessageContaining("PACELINE_NO_SUCH");
    assertThatThrownBy(
            () -> db.ours("FROM read_jdbc(" + url() + ", password => 'hunter2' table => 't')"))
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void sendsALimitOnlyWhereNothingHereCouldDropARow() {
    db.ours("COPY (FROM range(100) t(i)) TO " + url() + " (table 't', CREATE)");
    db.ours("CREATE EXTERNAL TABLE t LOCATION " + url() + " OPTIONS (table 't')");

    assertThat(db.ours("SELECT i + 1 FROM t LIMIT 2 OFFSET 3")).containsExactly("4", "5");
    assertThat(db.ours("EXPLAIN SELECT i + 1 FROM t LIMIT 2 OFFSET 3").toString())
        .contains("at most 5 rows");
    for (String rest : List.of("WHERE i % 50 = 49", "ORDER BY i DESC")) {
      assertThat(db.ours("FROM t " + rest + " LIMIT 2")).contains("99");
      assertThat(db.ours("EXPLAIN FROM t " + rest + " LIMIT 2").toString())
          .doesNotContain("at most");
    }
    assertThat(db.ours("SELECT count(*) FROM (FROM t LIMIT 2), t")).containsExactly("200");
  }
}
