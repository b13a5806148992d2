package dev.paceline.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files of the numbers 0 to 9, ten times over, that the libraries packed with their native codecs.
 */
class PackedFilesTest {
  @RegisterExtension final Folder folder = new Folder();

  @ParameterizedTest
  @ValueSource(strings = {"snappy.avro", "zstandard.avro", "lz4.arrow", "zstd.arrow"})
  void unpackInPlainJava(String file) {
    List<String> expected =
        new ArrayList<>(
            IntStream.range(0, 100).mapToObj(row -> Integer.toString(row % 10)).toList());
    expected.set(1, file.endsWith(".arrow") ? "null" : "1");
    assertThat(
            Loaded.unchecked(
                    folder.snapshot(TableDefinition.of(Path.of("src/test/resources/packed"), file)))
                .rows())
        .isEqualTo(expected);
  }
}
