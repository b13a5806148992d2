package dev.paceline.hadoop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.ValueText;
import dev.paceline.sql.Paceline;
import dev.paceline.sql.QueryResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ORC as a table: a file that Spark wrote of the rows in {@code rows.sql}, and our own. */
@Tag("slow")
class OrcTest {
  private static final Path FILES = Path.of("../formats/src/test/resources/spark");

  @TempDir Path folder;
  private Paceline db;

  @BeforeEach
  void open() throws IOException {
    Files.copy(FILES.resolve("default.orc"), folder.resolve("spark.orc"));
    db = Paceline.open(folder, Map.of("cache", "false"));
  }

  @AfterEach
  void close() {
    db.close();
  }

  private List<String> rows(String sql) {
    QueryResult result = db.sql(sql);
    int width = result.columnNames().size();
    return result.rows().stream()
        .map(
            row ->
                IntStream.range(0, width)
                    .mapToObj(row::get)
                    .map(value -> value == null ? "null" : ValueText.format(value))
                    .collect(Collectors.joining("|")))
        .toList();
  }

  @Test
  void readsEveryTypeThatSparkWrites() throws IOException {
    assertThat(rows("FROM spark")).isEqualTo(Files.readAllLines(FILES.resolve("expected.txt")));
  }

  @Test
  void namesAFileThatIsCutOff() throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve("spark.orc"));
    for (int length : List.of(2, 3, whole.length / 2, whole.length - 1)) {
      Files.write(folder.resolve("cut" + length + ".orc"), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> db.sql("FROM cut" + length))
          .hasMessageStartingWith("cut" + length + ".orc cannot be read as orc");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "zlib", "none"})
  void whatIsWrittenReadsBackEqual(String compression) {
    String query =
        """
        SELECT spark.*, i, DATE '1500-03-01' + CAST(i AS INTEGER) AS julian,
          TIMESTAMP '1500-03-01 00:00:00.5' + to_seconds(i * 9999999) AS ancient
        FROM spark, range(1500) t(i) ORDER BY i, tiny""";
    db.sql("COPY (%s) TO 'ours.orc' (COMPRESSION %s)".formatted(query, compression));

    assertThat(db.sql("FROM ours").columnTypes()).isEqualTo(db.sql(query).columnTypes());
    assertThat(rows("FROM ours")).isEqualTo(rows(query));
  }

  @Test
  void writesWhatOrcHasNoTypeForAsTextAndRefusesWhatItWouldChange() {
    db.sql(
        "COPY (SELECT TIME '01:02:03' AS clock, NULL AS nothing, INTERVAL 2 DAY AS span) TO 'odd.orc'");
    db.sql("COPY (FROM spark LIMIT 0) TO 'none.orc'");

    assertThat(rows("FROM odd")).containsExactly("01:02:03|null|2 days");
    assertThat(rows("SELECT count(price) FROM 'none.orc'")).containsExactly("0");
    assertThatThrownBy(
            () -> db.sql("COPY (SELECT TIMESTAMP '1969-12-31 23:59:59.5' AS t) TO 'x.orc'"))
        .hasMessageContaining("\"t\" has 1969-12-31 23:59:59.5");
  }
}
