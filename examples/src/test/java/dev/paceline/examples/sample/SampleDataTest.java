package dev.paceline.examples.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleDataTest {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("M/d/uuuu H:mm");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"trips.csv", "stations.csv"})
  void theCommittedSampleIsWhatTheGeneratorWrites(String file) throws IOException {
    SampleData.write(folder, SampleData.SAMPLE_TRIPS, SampleData.SAMPLE_SEED);

    assertThat(Path.of("data", file)).hasSameBinaryContentAs(folder.resolve(file));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 367, 12_345})
  void writesExactlyTheTripsAskedFor(int trips) throws IOException {
    SampleData.write(folder, trips, 7);

    assertThat(rows("trips.csv").stream().map(trip -> trip[0]).distinct()).hasSize(trips);
  }

  @Test
  void tripsAgreeWithTheStationsAndWithTheClock() throws IOException {
    SampleData.write(folder, 5_000, 7);
    Map<String, String> names =
        rows("stations.csv").stream().collect(Collectors.toMap(row -> row[0], row -> row[1]));

    assertThat(names.values()).doesNotHaveDuplicates();
    for (String[] trip : rows("trips.csv")) {
      assertThat(trip).hasSize(11);
      assertThat(names).containsEntry(trip[4], trip[3]).containsEntry(trip[7], trip[6]);
      Duration byClock =
          Duration.between(LocalDateTime.parse(trip[2], TIME), LocalDateTime.parse(trip[5], TIME));
      assertThat(byClock.toSeconds() - Long.parseLong(trip[1])).isBetween(-59L, 59L);
    }
  }

  private List<String[]> rows(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file)).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }
}
