package dev.paceline.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.formats.internal.source.Formats;
import dev.paceline.sql.Paceline;
import java.io.File;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Spark SQL, in a process of its own, compares what COPY wrote with the same rows as it computes
 * them itself. This is here because this module has a Spark.
 */
@Tag("slow")
@Order(0)
@Timeout(600)
@ExtendWith(TestCluster.class) // SQL's default master is fixed by its first use.
class SparkReadsOursTest {
  /** Every type that both have, with nulls, in SQL that both take. */
  private static final String ROWS =
      """
      SELECT CAST(id AS INTEGER) AS id, CAST(id % 2 AS INTEGER) AS odd,
        CASE WHEN id % 5 <> 1 THEN id % 3 = 0 END AS flag,
        CAST(nullif(id % 256 - 128, 3) AS TINYINT) AS tiny,
        CAST(nullif(id * 7 % 65536 - 32768, -32761) AS SMALLINT) AS small,
        CASE id % 3 WHEN 0 THEN 9223372036854775807 - id WHEN 1 THEN -9223372036854775807 + id END AS big,
        CAST(nullif(id % 40, 7) * 0.25 - 3 AS DECIMAL(9,2)) AS price,
        CAST(nullif(id, 2) * -1234567.891 AS DECIMAL(18,3)) AS amount,
        CAST('-' || CAST(nullif(id, 4) AS VARCHAR(9)) || '23456789012345678901234.5678' AS DECIMAL(38,4)) AS wide,
        CAST(nullif(id, 3) / 8 AS REAL) AS single,
        CASE id WHEN 1 THEN CAST('NaN' AS DOUBLE) WHEN 2 THEN NULL ELSE id * 1e-3 END AS ratio,
        CASE id % 4 WHEN 0 THEN '' WHEN 1 THEN 'Zürich 𝄞' WHEN 2 THEN 'plain' END AS label,
        'note ' || CAST(nullif(id, 5) AS VARCHAR(9)) AS note,
        DATE '1969-01-01' + CAST(nullif(id, 6) AS INTEGER) AS calendar_day,
        CASE id % 3 WHEN 0 THEN TIMESTAMP '1969-12-31 23:59:58.000001'
          WHEN 1 THEN TIMESTAMP '2262-04-12 06:07:08.123456' END AS moment
      FROM\s""";

  private static final String TYPES =
      "int,int,boolean,tinyint,smallint,bigint,decimal(9,2),decimal(18,3),decimal(38,4),float,"
          + "double,string,string,date,";

  private static final String COLUMNS =
      "id, odd, flag, tiny, small, big, price, amount, wide, single, ratio, label, note,"
          + " calendar_day, moment";

  /** A file or folder, how it is written, and what Spark calls its timestamps. */
  private record Written(String name, String format, String options, String timestamp) {}

  @TempDir Path folder;

  @Test
  void everyTypeReadsBackEqual() throws Exception {
    List<Written> files = new ArrayList<>();
    files.add(new Written("snappy", "parquet", "ROW_GROUP_SIZE 1000", "timestamp_ntz"));
    files.add(new Written("zstd", "parquet", "COMPRESSION zstd", "timestamp_ntz"));
    files.add(
        new Written("folders", "parquet", "COMPRESSION gzip, PARTITION_BY odd", "timestamp_ntz"));
    if (Formats.withExtension("orc").isPresent()) {
      files.add(new Written("orc", "orc", "COMPRESSION snappy", "timestamp"));
    }
    List<String> script = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    try (Paceline db = Paceline.open(folder, Map.of("master", "local"))) {
      for (Written file : files) {
        db.sql(
            "COPY (%s range(3000) t(id)) TO '%s' (FORMAT %s, %s)"
                .formatted(ROWS, file.name, file.format, file.options));
        script.add(comparison(file));
        expected.add(file.name + "|3000|3000|" + TYPES + file.timestamp);
      }
    }

    assertThat(sparkSql(script)).isEqualTo(expected);
  }

  /** The number of rows, that of the equal ones, and the types. */
  private String comparison(Written file) {
    return """
        SELECT '%s', count(*), count_if(struct(%s) <=> struct(%s)), first(concat_ws(',', %s))
        FROM %s.`%s` a LEFT JOIN (%s range(3000)) b ON a.id = b.id"""
        .formatted(
            file.name,
            eachColumn("a.%s"),
            eachColumn("b.%s"),
            eachColumn("typeof(a.%s)"),
            file.format,
            folder.resolve(file.name),
            ROWS);
  }

  private static String eachColumn(String pattern) {
    return Stream.of(COLUMNS.split(", ", -1))
        .map(pattern::formatted)
        .collect(Collectors.joining(", "));
  }

  private List<String> sparkSql(List<String> statements) throws Exception {
    File errors = folder.resolve("errors.log").toFile();
    List<String> command = TestCluster.java();
    command.addAll(
        List.of(
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=java.base/sun.util.calendar=ALL-UNNAMED",
            "-cp",
            TestCluster.sparkHome() + "/jars/*",
            Path.of("src/test/resources/SparkSql.java").toAbsolutePath().toString()));
    Process spark =
        new ProcessBuilder(command).directory(folder.toFile()).redirectError(errors).start();
    try (OutputStream in = spark.getOutputStream()) {
      in.write(String.join(";\n", statements).getBytes(UTF_8));
    }
    List<String> rows = spark.inputReader(UTF_8).lines().toList();
    assertThat(spark.waitFor()).as(Files.readString(errors.toPath())).isZero();
    return rows;
  }
}
