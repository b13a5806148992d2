package dev.paceline.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.StorageLevel;
import dev.paceline.rdd.metrics.StorageInfo;
import dev.paceline.rdd.testing.SharedRddContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The RDD examples on the first year of Bay Area Bike Share trips, where that data is present. */
class CourseFiguresTest {
  private static final Path DATA = Path.of("../../shared/data/bikeshare");

  private record Figures(String station, int trips, int averageDuration, int firstTrip) {}

  private static final List<Figures> EXPECTED =
      List.of(
          new Figures("Mountain View City Hall", 1401, 1663, 4081),
          new Figures("California Ave Caltrain Station", 626, 5023, 4375),
          new Figures("San Jose Civic Center", 820, 3028, 4510),
          new Figures("Yerba Buena Center of the Arts (3rd @ Howard)", 5728, 970, 4355),
          new Figures("Commercial at Montgomery", 5874, 761, 4086),
          new Figures("SJSU 4th at San Carlos", 695, 1966, 4394),
          new Figures("2nd at South Park", 9027, 683, 4069),
          new Figures("University and Emerson", 907, 6545, 4116),
          new Figures("Embarcadero at Sansome", 13555, 1549, 4388),
          new Figures("Townsend at 7th", 9972, 746, 4315));

  @BeforeEach
  void requireData() {
    assumeTrue(Files.isDirectory(DATA), "The bike-share data is not at " + DATA);
  }

  @Test
  void averagesAndFirstTripsAreThePublishedOnes() {
    List<String> averages = Printed.by(AverageDuration::main, DATA);
    List<String> firstTrips = Printed.by(FirstTrips::main, DATA);
    assertThat(averages).contains("The two agree: true");
    for (Figures expected : EXPECTED) {
      assertThat(averages)
          .contains(
              "%s: %d s over %d trips"
                  .formatted(expected.station, expected.averageDuration, expected.trips));
      assertThat(Printed.numberAfter(expected.station + ": trip ", firstTrips))
          .isEqualTo(expected.firstTrip);
    }
  }

  @Test
  @ExtendWith(SharedRddContext.class)
  void tripsTakeUnder34MegabytesSerialized(RddContext context) {
    Rdd<Trip> trips = Trip.read(context, DATA.toString()).persist(StorageLevel.MEMORY_ONLY_SER);
    assertThat(trips.count()).isEqualTo(315_807);
    StorageInfo stored =
        context.getRDDStorageInfo().stream()
            .filter(rdd -> rdd.rddId() == trips.id())
            .findAny()
            .orElseThrow();
    assertThat(stored.numCachedPartitions()).isEqualTo(stored.numPartitions());
    assertThat(stored.memoryBytes()).isLessThan(34_000_000);
    trips.unpersist();
  }
}
