package dev.paceline.columnar.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValueTextTest {
  @Test
  void floatingNumbersTakeTheFewestDigitsThatReadBack() {
    assertThat(
            Stream.of(
                    0.5,
                    -0.0,
                    1e7,
                    1.0E15,
                    1.0E16,
                    Double.parseDouble("1e23"),
                    1e-4,
                    1.5e-5,
                    Double.parseDouble("2e-323"),
                    0.1f,
                    1.0E10f,
                    Double.NaN,
                    Double.NEGATIVE_INFINITY)
                .map(ValueText::format))
        .containsExactly(
            "0.5",
            "-0.0",
            "10000000.0",
            "1000000000000000.0",
            "1e+16",
            "1e+23",
            "0.0001",
            "1.5e-05",
            "2e-323",
            "0.1",
            "10000000000.0",
            "nan",
            "-inf");
  }

  @Test
  void timesShowSecondsAndOnlyTheFractionTheyHave() {
    assertThat(ValueText.format(LocalDateTime.of(2013, 8, 29, 14, 13)))
        .isEqualTo("2013-08-29 14:13:00");
    assertThat(ValueText.format(LocalTime.of(0, 0, 1, 20_000_000))).isEqualTo("00:00:01.02");
  }

  @Test
  void intervalsNameTheirUnits() {
    assertThat(
            Stream.of(
                    Period.of(1, 2, 0), Period.ZERO, Duration.ofHours(49), Duration.ofSeconds(-90))
                .map(ValueText::format))
        .containsExactly("1 year 2 months", "00:00:00", "2 days 01:00:00", "-00:01:30");
  }
}
