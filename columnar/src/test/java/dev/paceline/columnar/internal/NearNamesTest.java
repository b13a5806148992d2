package dev.paceline.columnar.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NearNamesTest {
  private static final List<String> NAMES =
      List.of("trips", "stations", "Start Station", "End Station");

  @Test
  void suggestsSlipsAndPartsOfNames() {
    assertThat(NearNames.hint("TIRPS", NAMES)).isEqualTo(" Did you mean \"trips\"?");
    assertThat(NearNames.nearest("station", NAMES))
        .containsExactly("stations", "End Station", "Start Station");
  }

  @Test
  void saysNothingWhenNothingIsNear() {
    assertThat(NearNames.hint("weather", NAMES)).isEmpty();
  }
}
