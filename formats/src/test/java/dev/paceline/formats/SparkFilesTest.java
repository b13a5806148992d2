package dev.paceline.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that Spark wrote of the rows in {@code rows.sql}. */
class SparkFilesTest {
  private static final Path FILES = Path.of("src/test/resources/spark");

  @RegisterExtension final Folder folder = new Folder();

  private Loaded load(String file) {
    return Loaded.unchecked(folder.snapshot(TableDefinition.of(FILES, file)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"default.parquet", "second-version.parquet", "legacy.parquet"})
  void parquetReadsBackEqual(String file) throws IOException {
    Loaded table = load(file);
    assertThat(table.types())
        .containsExactly(
            "BOOLEAN",
            "TINYINT",
            "SMALLINT",
            "INTEGER",
            "BIGINT",
            "DECIMAL(12,2)",
            "DECIMAL(18,3)",
            "DECIMAL(38,4)",
            "REAL",
            "DOUBLE",
            "VARCHAR",
            "VARCHAR",
            "DATE",
            "TIMESTAMP",
            "TIMESTAMP",
            "VARCHAR",
            "VARCHAR",
            "VARCHAR");
    assertThat(table.rows()).isEqualTo(Files.readAllLines(FILES.resolve("expected.txt")));
  }

  /** Avro has no integers of fewer than 32 bits. */
  @Test
  void avroReadsBackEqual() throws IOException {
    assertThat(load("default.avro").rows())
        .isEqualTo(Files.readAllLines(FILES.resolve("expected.txt")));
    assertThat(load("default.avro").types())
        .isEqualTo(
            load("default.parquet").types().stream()
                .map(type -> type.replaceFirst("TINYINT|SMALLINT", "INTEGER"))
                .toList());
  }

  @Test
  void jsonReadsBackEqualInWhatItKeeps() {
    Loaded json = load("default.json");
    Loaded parquet = load("default.parquet");
    for (String name : parquet.names()) {
      // Spark spells bytes in Base64, and leaves out null members.
      if (!Set.of("bytes", "struct").contains(name)) {
        assertThat(json.column(name)).as(name).isEqualTo(parquet.column(name));
      }
    }
  }
}
