package dev.paceline.sql.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** COPY in each format, and into folders. */
class CopyTest {
  @RegisterExtension final Engines db = new Engines();

  @ParameterizedTest
  @ValueSource(
      strings = {"t.parquet", "t.arrow", "t.arrows", "t.jsonl", "t.json.gz", "t.ndjson.zst"})
  void whatIsWrittenReadsBackIntoATableOfTheSameTypes(String file) throws SQLException {
    db.duck("COPY (%s) TO '@every.parquet'".formatted(Engines.EVERY_TYPE));
    db.ours("COPY every TO '%s'".formatted(file));
    db.ours("CREATE TEMPORARY TABLE back AS FROM every LIMIT 0");
    db.ours("COPY back FROM '%s'".formatted(file));
    assertThat(db.ours("FROM back")).isEqualTo(db.ours("FROM every"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.parquet", "t.arrow", "t.json"})
  void writesNoRowsBareNullsIntervalsAndRepeatedNames(String file) {
    db.ours("COPY (SELECT 1 AS a, NULL AS a, INTERVAL 90 MINUTE AS span) TO '%s'".formatted(file));
    assertThat(db.ours("SELECT a, a_2, CAST(span AS VARCHAR) FROM t"))
        .containsExactly("1|null|01:30:00");
    db.ours("COPY (SELECT 1 AS a WHERE false) TO '%s'".formatted(file));
    assertThat(db.ours("SELECT count(*) FROM t")).containsExactly("0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv", "json"})
  void writesFoldersThatBothEnginesRead(String format) throws SQLException {
    db.ours(
        "CREATE TEMPORARY TABLE s AS SELECT i, i % 2 AS k, CASE i % 3 WHEN 0 THEN '../a b/%' WHEN 1 THEN 'Köln=1' END AS city FROM range(60) t(i)");
    String copy = "COPY s TO 'out' (FORMAT " + format + ", PARTITION_BY (k, city)";
    db.ours(copy + ")");
    List<String> expected = db.ours("FROM s ORDER BY i");
    assertThat(db.ours("SELECT i, k, city FROM \"out\" ORDER BY i")).isEqualTo(expected);
    assertThat(db.duck("SELECT i, k, city FROM '@out/*/*/*." + format + "' ORDER BY i"))
        .isEqualTo(expected);
    assertThatThrownBy(() -> db.ours(copy + ")")).hasMessageContaining("APPEND or OVERWRITE");
    db.ours(copy + ", APPEND)");
    assertThat(db.ours("SELECT count(*) FROM 'out'")).containsExactly("120");
    db.ours(copy + ", OVERWRITE)");
    assertThat(db.ours("SELECT count(*) FROM 'out'")).containsExactly("60");
  }

  @Test
  void keepsTheQuerysOrderWithinEachFolder() {
    db.ours(
        "COPY (SELECT i, i % 2 AS k FROM range(6) t(i) ORDER BY i DESC) TO 'o' (PARTITION_BY k)");
    assertThat(db.ours("SELECT i FROM o")).containsExactly("4", "2", "0", "5", "3", "1");
  }

  @Test
  void leavesOtherFilesAloneAndNothingBehindWhenItFails() throws IOException {
    db.write("mine/letter.txt", "keep");
    assertThatThrownBy(
            () -> db.ours("COPY (SELECT 1 a, 2 b) TO 'mine' (PARTITION_BY a, OVERWRITE)"))
        .hasMessageContaining("letter.txt");
    assertThatThrownBy(
            () ->
                db.ours(
                    "COPY (SELECT 1 // (i - 3) a, i FROM range(5) t(i)) TO 'o' (PARTITION_BY i)"))
        .hasMessageContaining("zero");
    assertThatThrownBy(() -> db.ours("COPY (SELECT 1 a) TO 'o.parquet' (COMPRESSION brotli)"))
        .hasMessageContaining("'snappy' or 'zstd'");
    assertThat(db.folder.toFile().list()).containsExactly("mine");
  }
}
