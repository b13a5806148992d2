package dev.paceline.sql.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.formats.internal.jdbc.Passwords;
import java.io.Serializable;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    assertThatThrownBy(
            () -> db.ours("FROM read_jdbc('jdbc:nothing:x?password=hunter2', table => 't')"))
        .hasMessageContaining("No JDBC driver takes jdbc:nothing:x?password=***")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(() -> db.ours("FROM read_jdbc(" + url() + ", table => 't; DROP TABLE t')"))
        .hasMessageContaining("Give the option table");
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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'jdbc:x://h/d?user=a&password=hunter2&b=c'",
        "'jdbc:x://h;PWD={hun;ter2}'",
        "'jdbc:x://a:hunter2@h/d'",
        "'jdbc:oracle:thin:a/hunter2@h'",
        "'jdbc:x' (PASSWORD 'hun''ter2')",
        "'jdbc:x', password=>hunter2)",
        "'jdbc:x' OPTIONS (\"password\" = 'hunter2')"
      })
  void findsPasswordsInEachSpelling(String text) {
    assertThat(Passwords.hidden(text)).contains("***").doesNotContain("hun", "ter2");
    assertThat(
            Passwords.areIn(
                "SELECT * FROM 'jdbc:x://h:5432/d' (password_env 'PGPASSWORD', user 'a')"))
        .isFalse();
  }
}
