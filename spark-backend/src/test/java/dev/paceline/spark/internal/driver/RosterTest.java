package dev.paceline.spark.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RosterTest {
  private final Roster roster = new Roster();

  @BeforeEach
  void seatThreeExecutors() {
    roster.add("0", "north", 1);
    roster.add("1", "south", 1);
    roster.add("2", "west", 1);
  }

  @Test
  void aSplitGoesToOneExecutorBesideItsBlocksWhateverTheirOrder() {
    assertThat(roster.locationsOf(0.1, List.of("west", "south")))
        .containsExactly("executor_south_1", "west", "south");
    assertThat(roster.locationsOf(0.1, List.of("south", "west"))).startsWith("executor_south_1");
    assertThat(roster.locationsOf(0.9, List.of("south", "west"))).startsWith("executor_west_2");
  }

  @Test
  void blocksWithoutAnExecutorLeaveItToThePosition() {
    assertThat(roster.locationsOf(0.5, List.of("east"))).containsExactly("executor_south_1");
    assertThat(roster.locationsOf(1, List.of())).containsExactly("executor_west_2");
  }

  @Test
  void aNewcomerTakesOnlyTheShareOfTheExecutorThatWasLost() {
    roster.remove("1");
    assertThat(roster.locationsOf(0.5, List.of())).isEmpty();
    roster.add("3", "east", 1);
    assertThat(roster.locationsOf(0.5, List.of())).containsExactly("executor_east_3");
    assertThat(roster.locationsOf(0.9, List.of())).containsExactly("executor_west_2");
  }
}
