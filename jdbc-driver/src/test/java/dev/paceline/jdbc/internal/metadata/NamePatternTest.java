package dev.paceline.jdbc.internal.metadata;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamePatternTest {
  @ParameterizedTest
  @CsvSource({
    "trips, TRIPS, true",
    "tr%, trips, true",
    "tr_ps, trips, true",
    "tr\\_ps, trips, false",
    "tr\\_ps, tr_ps, true",
    "100\\%, 100%, true",
    "100\\%, 1000, false",
    "a\\\\b, a\\b, true",
    "t.*, trips, false",
    "_, 🚲, true",
    ", anything, true",
    "'', trips, false"
  })
  void matches(String pattern, String name, boolean expected) {
    assertThat(new NamePattern(pattern).matches(name)).isEqualTo(expected);
  }

  @Property(tries = 500, seed = "3")
  void agreesWithARegularExpression(@ForAll long seed) {
    Random random = new Random(seed);
    String pattern = word(random, "ab%_");
    String name = word(random, "ab");

    assertThat(new NamePattern(pattern).matches(name))
        .isEqualTo(name.matches(pattern.replace("%", ".*").replace('_', '.')));
  }

  private static String word(Random random, String letters) {
    return random
        .ints(random.nextInt(7), 0, letters.length())
        .mapToObj(at -> letters.substring(at, at + 1))
        .collect(Collectors.joining());
  }
}
