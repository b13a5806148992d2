package dev.paceline.examples;

import static dev.paceline.examples.Printed.numberAfter;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.testing.SharedRddContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Runs each RDD example on the sample, or on a few lines whose answer is plain to see. */
class RddExamplesTest {
  private static final String SAMPLE = "../examples/data";

  @TempDir Path folder;

  @BeforeEach
  void writeThreeTrips() throws IOException {
    Files.writeString(
        folder.resolve("stations.csv"),
        """
        station_id,name,lat,long,dockcount,landmark,installation
        1,Quay,0,0,9,Southtown,1/1/2024
        2,Hill,1,0,9,Northtown,1/1/2024
        """);
    Files.writeString(
        folder.resolve("trips.csv"),
        """
        Trip ID,Duration,Start Date,Start Station,Start Terminal,End Date,End Station,End Terminal,Bike #,Subscription Type,Zip Code
        7,100,10/1/2024 9:00,Quay,1,10/1/2024 9:02,Hill,2,5,Customer,
        8,201,9/30/2024 23:00,Quay,1,9/30/2024 23:03,Quay,1,5,Customer,nil
        9,60,10/2/2024 10:00,Hill,2,10/2/2024 10:01,Closed,3,5,Subscriber,01234
        """);
  }

  @Test
  void wordCountAndLengths() throws IOException {
    Path text = Files.writeString(folder.resolve("text"), "The cat, the coat\n\nand THE écu.\n");
    assertThat(Printed.by(WordCount::main, text))
        .containsExactly("(the,3)", "(and,1)", "(cat,1)", "(coat,1)", "(écu,1)");
    assertThat(Printed.by(WordLengthByLetter::main, text))
        .containsExactly("(a,3.0)", "(c,3.5)", "(t,3.0)", "(é,3.0)");
  }

  @Test
  void averageDuration() {
    assertThat(Printed.by(AverageDuration::main, folder))
        .endsWith("The two agree: true", "Hill: 60 s over 1 trips", "Quay: 150 s over 2 trips");

    List<String> onSample = Printed.by(AverageDuration::main, SAMPLE);
    assertThat(numberAfter("groupByKey shuffled 2000 rows, ", onSample)).isPositive();
    assertThat(numberAfter("aggregateByKey shuffled ", onSample)).isLessThanOrEqualTo(2 * 60);
  }

  @Test
  void firstTripsGoByTimeNotByTextOrId() {
    assertThat(Printed.by(FirstTrips::main, folder))
        .containsExactly("Hill: trip 9 at 2024-10-02T10:00", "Quay: trip 8 at 2024-09-30T23:00");
  }

  @Test
  void threeJoinsAgreeAndOnlyThePlainOneShufflesTrips() {
    assertThat(Printed.by(StationJoins::main, folder))
        .filteredOn("{Northtown=1, Southtown=2}"::equals)
        .hasSize(3);

    List<String> onSample = Printed.by(StationJoins::main, SAMPLE);
    assertThat(numberAfter("plain shuffled ", onSample)).isGreaterThan(2000);
    assertThat(numberAfter("co-partitioned shuffled ", onSample)).isLessThanOrEqualTo(4 * 4);
    assertThat(numberAfter("broadcast shuffled ", onSample)).isLessThanOrEqualTo(4 * 2);
  }

  @Test
  void distancesAreSaved() throws IOException {
    Path output = folder.resolve("distances");
    assertThat(Printed.by(TripDistances::main, folder, output))
        .containsExactly("Saved to " + output);
    // One degree of latitude is a 360th of the Earth's circumference.
    assertThat(
            Files.readString(output.resolve("part-00000"))
                + Files.readString(output.resolve("part-00001")))
        .isEqualTo("7,111.195\n8,0.000\n9,\n");
  }

  @Test
  void serializingAndCompressingEachSaveMemory() {
    List<String> sizes = Printed.by(StorageLevels::main, SAMPLE);
    assertThat(numberAfter("MEMORY_ONLY_SER: ", sizes))
        .isLessThan(numberAfter("MEMORY_ONLY: ", sizes))
        .isLessThan(numberAfter("MEMORY_ONLY_SER, Java: ", sizes))
        .isGreaterThan(numberAfter("MEMORY_ONLY_SER, LZ4: ", sizes));
    assertThat(numberAfter("DISK_ONLY: 0 bytes in memory, ", sizes)).isPositive();
  }

  @Test
  void badLinesAreCounted() throws IOException {
    Files.writeString(
        folder.resolve("trips.csv"),
        "cut,off\n10,60,yesterday,Hill,2,10/2/2024 10:01,Hill,2,5,Customer,\n",
        StandardOpenOption.APPEND);
    assertThat(Printed.by(BadLines::main, folder)).containsExactly("3 trips, 2 bad lines");
  }

  @Test
  void pageRankAfterOneRound() {
    assertThat(Printed.by(PageRank::main))
        .containsExactly("page 1: 1.850", "page 2: 0.575", "page 3: 1.000", "page 4: 0.575");
  }

  @Test
  @ExtendWith(SharedRddContext.class)
  void pageRankKeepsPagesWithoutLinksInOrOutAndShufflesOnceARound(RddContext context) {
    PairRdd<Integer, Double> ranks =
        PageRank.rank(context.parallelizePairs(List.of(Pair.of(1, 2))), 3);
    assertThat(ranks.collectAsMap()).isEqualTo(Map.of(1, 0.15, 2, 0.15 + 0.85 * 0.15));
    // Two place the links.
    assertThat(ranks.toDebugString().lines().filter(line -> line.endsWith("[shuffle]")))
        .hasSize(2 + 3);
  }
}
