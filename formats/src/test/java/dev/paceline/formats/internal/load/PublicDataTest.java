package dev.paceline.formats.internal.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real files, against the figures that came with them. Skipped where they are absent. */
class PublicDataTest {
  private static final Path DATA = Path.of("../../shared/data");

  @RegisterExtension final Folder folder = new Folder();

  private TableDefinition table(String location) {
    assumeTrue(Files.isDirectory(DATA), "The public data is not at " + DATA);
    return TableDefinition.of(DATA, location);
  }

  private static long count(Loaded table, String column, String value) {
    return table.column(column).stream().filter(value::equals).count();
  }

  @Test
  void holdsTheBikeTripsInTwelveMegabytes() {
    Loaded trips = folder.load(table("bikeshare/trips"));

    assertThat(trips.values()).hasSize(315_807);
    assertThat(trips.column("Duration").stream().mapToLong(Long::parseLong).sum())
        .isEqualTo(371_826_412);
    assertThat(trips.statistics("Trip ID").unique()).isTrue();
    assertThat(trips.statistics("Start Station").distinctCount()).isEqualTo(73);
    assertThat(List.of(trips.type("Start Date"), trips.type("Zip Code")))
        .containsExactly("TIMESTAMP", "VARCHAR");
    assertThat(count(trips, "Zip Code", "nil")).isEqualTo(4033);
    assertThat(trips.warnings())
        .contains("Subscription Type", "Subscriber Type", "'94103-2585'", "line 11507");
    assertThat(folder.budget().used()).isLessThanOrEqualTo(12_000_000);
  }

  @Test
  void readsTheBikeWeatherByPositionOnceTold() {
    assertThat(folder.load(table("bikeshare/weather")).warnings())
        .contains("match_by => 'position'");

    Loaded weather =
        folder.load(table("bikeshare/weather").withOptions(Map.of("match_by", "position")));

    assertThat(weather.values()).hasSize(1840);
    assertThat(weather.names()).hasSize(24);
    assertThat(weather.type("Date")).isEqualTo("DATE");
    assertThat(count(weather, "Precipitation_In", "T")).isEqualTo(21 + 43);
    assertThat(weather.statistics("Max_Gust_Speed_MPH").nullCount()).isEqualTo(138 + 220);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nycflights13_weather.csv.gz        | 26115 | 15  | wind_gust   | DOUBLE        | 20778
          nycflights13_weather.csv.gz        | 26115 | 15  | time_hour   | TIMESTAMP     | 0
          fivethirtyeight_bechdel_movies.csv | 1794  | 15  | domgross    | BIGINT        | 17
          worldbank_population.csv           | 264   | 63  | 2017        | VARCHAR       | 264
          btw17_strukturdaten.csv            | 316   | 52  | Fläche am 31.12.2015 (km²) | DECIMAL(18,1) | 0
          btw17_kerg.csv                     | 316   | 192 | Wähler Zweitstimmen Vorläufig | BIGINT | 0
          montreal_bikes_2012.csv            | 310   | 10  | Date        | DATE          | 0
          montreal_bikes_2012.csv            | 310   | 10  | Côte-Sainte-Catherine | BIGINT | 0
          """)
  void readsEachPublicFileWithNoOptions(
      String file, int rows, int columns, String column, String type, int nulls) {
    Loaded table = folder.load(table("public/" + file));

    assertThat(table.values()).hasSize(rows);
    assertThat(table.names()).hasSize(columns);
    assertThat(table.type(column)).isEqualTo(type);
    assertThat(table.statistics(column).nullCount()).isEqualTo(nulls);
  }
}
