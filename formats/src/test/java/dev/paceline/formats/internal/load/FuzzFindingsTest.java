package dev.paceline.formats.internal.load;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the inputs on which {@link CsvFuzzTarget} once failed. */
class FuzzFindingsTest {
  static List<File> findings() {
    return List.of(new File("src/test/resources/fuzz-findings").listFiles());
  }

  @ParameterizedTest
  @MethodSource("findings")
  void passesTheChecksOfTheFuzzTarget(File input) throws IOException {
    CsvFuzzTarget.fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }
}
