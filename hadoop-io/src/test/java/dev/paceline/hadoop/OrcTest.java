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
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file that Spark wrote, of the rows that the other formats' tests read too. */
@Tag("slow")
class OrcTest {
  private static final Path FILES = Path.of("../formats/src/test/resources/spark");

  @TempDir Path folder;

  @Test
  void readsEveryTypeAndRefusesAFileThatIsCutOff() throws IOException {
    byte[] whole = Files.readAllBytes(FILES.resolve("default.orc"));
    Files.write(folder.resolve("t.orc"), whole);
    Files.write(folder.resolve("cut.orc"), Arrays.copyOf(whole, whole.length / 2));
    try (Paceline db = Paceline.open(folder, Map.of("cache", "false"))) {
      QueryResult result = db.sql("FROM t");
      int width = result.columnNames().size();
      assertThat(result.rows())
          .map(
              row ->
                  IntStream.range(0, width)
                      .mapToObj(row::get)
                      .map(value -> value == null ? "null" : ValueText.format(value))
                      .collect(Collectors.joining("|")))
          .isEqualTo(Files.readAllLines(FILES.resolve("expected.txt")));
      assertThatThrownBy(() -> db.sql("FROM cut"))
          .hasMessageStartingWith("cut.orc cannot be read as orc");
    }
  }
}
