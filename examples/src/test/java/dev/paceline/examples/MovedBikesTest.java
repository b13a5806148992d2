package dev.paceline.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MovedBikesTest {
  @TempDir Path folder;

  @Test
  void countsTheGapsBetweenOneBikesTrips() throws IOException {
    Files.writeString(
        folder.resolve("trips.csv"),
        """
        Start Date,Start Station,End Station,Bike #
        10/15/2024 9:00,Quay,Hill,5
        9/30/2024 23:00,Quay,Hill,5
        10/16/2024 9:00,Hill,Park,5
        10/17/2024 9:00,Quay,Quay,5
        10/1/2024 9:00,Park,Hill,6
        10/2/2024 9:00,Park,Park,6
        """);

    assertThat(Printed.by(MovedBikes::main, folder)).containsExactly("Hill: 2", "Park: 1");
  }
}
