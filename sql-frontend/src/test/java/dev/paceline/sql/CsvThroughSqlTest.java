package dev.paceline.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The cases of the formats module and the real trips, asked for in SQL as a user would. */
class CsvThroughSqlTest {
  private static final Path CASES = Path.of("../formats/src/test/resources/csv-cases");
  private static final Path BIKESHARE = Path.of("../../shared/data/bikeshare");
  private static final String PACKED = ".unpack.gz";

  @TempDir Path folder;

  static List<String> cases() {
    return Stream.of(CASES.toFile().listFiles(java.io.File::isDirectory))
        .map(java.io.File::getName)
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheExpectedRowsOrMessage(String name) throws IOException {
    copyInputs(CASES.resolve(name));
    JsonNode expected = new ObjectMapper().readTree(folder.resolve("expected.json").toFile());
    try (Engine engine = Engine.open(folder, Map.of("cache", "false"))) {
      Session session = engine.newSession();
      if (expected.has("message")) {
        assertThat(messageOf(session)).contains(texts(expected.get("message")));
        return;
      }
      Rows rows = Rows.of(session, expected.path("sql").asText("SELECT * FROM t"));
      List<List<String>> wanted = new ArrayList<>();
      expected.get("rows").forEach(row -> wanted.add(texts(row)));
      assertThat(
              rows.values().stream()
                  .map(row -> row.stream().map(CsvThroughSqlTest::plain).toList())
                  .toList())
          .isEqualTo(wanted);
    }
  }

  @Test
  void givesTheCourseFiguresOnTheRealTrips() {
    assumeTrue(Files.isDirectory(BIKESHARE), "The bike-share data is not at " + BIKESHARE);
    try (Engine engine = Engine.open(BIKESHARE, Map.of("cache", "false"))) {
      Session session = engine.newSession();

      Rows count = Rows.of(session, "SELECT count(*) FROM trips");
      Rows figures =
          Rows.of(
              session,
              """
              SELECT trunc(avg(duration)), first(trip_id ORDER BY start_date, trip_id) FROM trips
              WHERE start_station IN ('Mountain View City Hall', 'California Ave Caltrain Station',
                'San Jose Civic Center', 'Yerba Buena Center of the Arts (3rd @ Howard)',
                'Commercial at Montgomery', 'SJSU 4th at San Carlos', '2nd at South Park',
                'University and Emerson', 'Embarcadero at Sansome', 'Townsend at 7th')
              GROUP BY start_station
              """);

      assertThat(count.single()).isEqualTo(315_807L);
      assertThat(count.warnings()).anyMatch(warning -> warning.contains("Subscriber Type"));
      assertThat(figures.lines())
          .containsExactlyInAnyOrder(
              "1663|4081",
              "5023|4375",
              "3028|4510",
              "970|4355",
              "761|4086",
              "1966|4394",
              "683|4069",
              "6545|4116",
              "1549|4388",
              "746|4315");
    }
  }

  private static String messageOf(Session session) {
    try {
      return String.join("\n", Rows.of(session, "SELECT * FROM t").warnings());
    } catch (QueryException e) {
      return e.getMessage();
    }
  }

  private static List<String> texts(JsonNode array) {
    List<String> texts = new ArrayList<>();
    array.forEach(item -> texts.add(item.textValue()));
    return texts;
  }

  private static String plain(Object value) {
    if (value instanceof Number) {
      return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }
    return value == null ? null : ValueText.format(value);
  }

  private void copyInputs(Path from) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = from.relativize(file).toString();
        Path target = folder.resolve(name.replace(PACKED, ""));
        Files.createDirectories(target.getParent());
        try (InputStream in = Files.newInputStream(file)) {
          Files.copy(name.endsWith(PACKED) ? new GZIPInputStream(in) : in, target);
        }
      }
    }
  }
}
