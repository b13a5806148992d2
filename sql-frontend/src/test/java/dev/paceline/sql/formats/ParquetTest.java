package dev.paceline.sql.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet, against DuckDB in both directions. */
class ParquetTest {
  @RegisterExtension final Engines db = new Engines();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COMPRESSION snappy",
        "COMPRESSION gzip, ROW_GROUP_SIZE 2048",
        "COMPRESSION zstd, PARQUET_VERSION v2",
        "COMPRESSION lz4_raw",
        "COMPRESSION uncompressed, PARQUET_VERSION v1"
      })
  void readsEveryTypeThatDuckDbWrites(String options) throws SQLException {
    db.duck("COPY (%s) TO '@t.parquet' (%s)".formatted(Engines.EVERY_TYPE, options));
    assertThat(db.ours("FROM t")).isEqualTo(db.duck("FROM '@t.parquet'"));
    assertThat(db.paceline().sql("FROM t").columnTypes())
        .containsExactly(
            "BIGINT",
            "BOOLEAN",
            "TINYINT",
            "SMALLINT",
            "INTEGER",
            "BIGINT",
            "DECIMAL(9,2)",
            "DECIMAL(18,3)",
            "DECIMAL(38,4)",
            "REAL",
            "DOUBLE",
            "VARCHAR",
            "VARCHAR",
            "DATE",
            "TIME",
            "TIMESTAMP",
            "INTEGER");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"COMPRESSION snappy", "COMPRESSION gzip, ROW_GROUP_SIZE 700", "COMPRESSION zstd"})
  void duckDbReadsOursBackEqual(String options) throws SQLException {
    db.duck("COPY (%s) TO '@in.parquet'".formatted(Engines.EVERY_TYPE));
    db.ours("COPY (FROM 'in.parquet') TO 'out.parquet' (%s)".formatted(options));
    List<String> expected = db.duck("FROM '@in.parquet'");
    assertThat(db.duck("FROM '@out.parquet'")).isEqualTo(expected);
    assertThat(db.ours("FROM 'out.parquet'")).isEqualTo(expected);
    assertThat(db.duck("DESCRIBE FROM '@out.parquet'"))
        .isEqualTo(db.duck("DESCRIBE FROM '@in.parquet'"));
    String byStatistics =
        "SELECT count(*) FROM '@%s.parquet' WHERE wide < 0 AND label > 'Z' AND ratio > 1 AND price <= -3 OR whole < 0";
    assertThat(db.duck(byStatistics.formatted("out")))
        .isEqualTo(db.duck(byStatistics.formatted("in")));
  }

  @Test
  void givesOtherTypesTheirNearestForm() throws SQLException {
    db.duck(
        """
        COPY (SELECT 255::UTINYINT a, 65535::USMALLINT b, 4294967295::UINTEGER c, 18446744073709551615::UBIGINT d,
          '1969-12-31 23:59:59.999999999'::TIMESTAMP_NS e, '2024-03-05 06:07:08.123'::TIMESTAMP_MS f, '2024-03-05 06:07:08'::TIMESTAMP_S g,
          '2024-03-05 06:00:00+02'::TIMESTAMPTZ h, '550e8400-e29b-41d4-a716-446655440000'::UUID i, 'a\\x00\\xFF'::BLOB j,
          INTERVAL '1 year 2 months 3 days 04:05:06' k, 'x'::ENUM('x', 'y') l) TO '@t.parquet'""");
    assertThat(db.ours("FROM t"))
        .containsExactly(
            "255|65535|4294967295|18446744073709551615|1969-12-31 23:59:59.999999|2024-03-05 06:07:08.123|2024-03-05 06:07:08|2024-03-05 04:00:00"
                + "|550e8400-e29b-41d4-a716-446655440000|a\\x00\\xFF|1 year 2 months 3 days 04:05:06|x");
    assertThat(db.paceline().sql("FROM t").warnings())
        .singleElement()
        .asString()
        .contains("\"e\"", "microseconds");
  }

  @Test
  void showsNestedValuesAsJsonAcrossTheSlicesOfALargeRowGroup() throws SQLException {
    db.duck(
        """
        COPY (SELECT i, CASE i % 4 WHEN 0 THEN [] WHEN 1 THEN [[i, NULL], NULL, []] WHEN 2 THEN [[1]] END AS lists,
          CASE WHEN i % 3 > 0 THEN {'n': nullif(i % 5, 0), 'tags': [{'k': 'a"b'}], 'on': DATE '2024-01-02'} END AS struct,
          CASE WHEN i % 2 = 0 THEN MAP {'x': i, 'y': NULL} END AS pairs FROM range(140000) t(i)) TO '@t.parquet' (ROW_GROUP_SIZE 200000)""");
    String rows = " WHERE i < 12 OR i BETWEEN 69990 AND 70010 OR i > 139990 ORDER BY i";
    assertThat(db.ours("FROM t" + rows))
        .isEqualTo(
            db.duck(
                "SELECT i, to_json(lists)::TEXT, to_json(struct)::TEXT, to_json(pairs)::TEXT FROM '@t.parquet'"
                    + rows));
  }

  @Test
  void readsNeitherColumnsNorRowGroupsThatAQueryDoesNotNeed() throws Exception {
    db.duck(
        "COPY (SELECT i AS id, i * i AS square, 'n' || i AS name FROM range(61440) t(i)) TO '@t.parquet' (ROW_GROUP_SIZE 20480)");
    byte[] bytes = Files.readAllBytes(db.folder.resolve("t.parquet"));
    for (String offset :
        db.duck(
            "SELECT data_page_offset FROM parquet_metadata('@t.parquet') WHERE path_in_schema = 'name' OR (row_group_id = 0 AND path_in_schema = 'square')")) {
      Arrays.fill(bytes, Integer.parseInt(offset), Integer.parseInt(offset) + 100, (byte) -1);
    }
    Files.write(db.folder.resolve("t.parquet"), bytes);
    assertThat(db.ours("SELECT square FROM t WHERE id = 50000")).containsExactly("2500000000");
    assertThat(db.ours("EXPLAIN SELECT square FROM t WHERE id = 50000").toString())
        .contains("1 of 3 chunks");
    assertThatThrownBy(() -> db.ours("SELECT max(name) FROM t"))
        .hasMessageContaining("t.parquet, column \"name\", cannot be read as parquet");
  }

  @Test
  void refusesOnlyTheColumnsWithTimesBeyondTheCalendar() throws SQLException {
    db.duck(
        "COPY (SELECT 7 id, '-infinity'::TIMESTAMP a, 'infinity'::TIMESTAMP b, 'infinity'::DATE c, '24:00:00'::TIME d, DATE '0001-01-01' - 1 e,"
            + " TIMESTAMP '0001-01-01' - INTERVAL 1 MICROSECOND f, DATE '0001-01-01' earliest) TO '@t.parquet'");
    assertThat(db.ours("SELECT id, earliest FROM t")).containsExactly("7|0001-01-01");
    for (String column : "a b c d e f".split(" ", -1)) {
      assertThatThrownBy(() -> db.ours("SELECT " + column + " FROM t"))
          .hasMessageContainingAll("t.parquet, column \"" + column + "\"", "cannot hold")
          .hasMessageNotContaining("damaged");
    }
  }

  @Test
  void takesNoColumnForAKeyOnItsRangeAlone() throws SQLException {
    db.duck(
        "COPY (SELECT if(i = 7, 8, i) AS id FROM range(50000) t(i)) TO '@t.parquet' (ROW_GROUP_SIZE 20480)");
    assertThat(db.ours("SELECT id, count(*) FROM t GROUP BY id HAVING count(*) > 1"))
        .containsExactly("8|2");
  }

  @Test
  void joinsFilesOfDifferentColumnsAndTypes() throws Exception {
    Files.createDirectories(db.folder.resolve("t/year=2023"));
    Files.createDirectories(db.folder.resolve("t/year=2024"));
    db.duck(
        "COPY (SELECT 1::INTEGER id, 1.5::DECIMAL(4,1) price, 7 code, DATE '2023-01-01' seen) TO '@t/year=2023/a.snappy.parquet'");
    db.duck(
        "COPY (SELECT 5000000000 ID, 2.25::DECIMAL(9,2) price, 'x7' code, TIMESTAMP '2024-01-01 10:00:00' seen, true extra) TO '@t/year=2024/b.parquet'");
    db.write("t/notes.json", "{}");
    assertThat(db.ours("FROM t"))
        .containsExactly(
            "1|1.50|7|2023-01-01 00:00:00|null|2023",
            "5000000000|2.25|x7|2024-01-01 10:00:00|true|2024");
    assertThat(db.ours("SELECT id FROM t WHERE price = 1.5 AND code < '8'")).containsExactly("1");
    assertThat(db.paceline().sql("FROM t").warnings().toString())
        .contains("left out t/notes.json", "\"code\": read as text", "\"extra\" is not in");
    db.ours(
        "CREATE EXTERNAL TABLE narrow (price DOUBLE, id INTEGER) STORED AS PARQUET LOCATION 't'");
    db.restart();
    assertThat(db.ours("SELECT sum(price) FROM narrow")).containsExactly("3.75");
    assertThatThrownBy(() -> db.ours("SELECT max(id) FROM narrow"))
        .hasMessageContaining("b.parquet, column \"ID\": cannot read '5000000000' as INTEGER");
  }
}
