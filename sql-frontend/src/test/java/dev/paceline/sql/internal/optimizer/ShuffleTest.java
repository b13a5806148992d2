package dev.paceline.sql.internal.optimizer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.QueryControl;
import dev.paceline.sql.internal.session.Result;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks from the tasks' own metrics that plans move no more rows than they have to. */
class ShuffleTest {
  private static final int TRIPS = 5_000;
  private static final int STATIONS = 20;

  private static final String TWO_JOINS =
      """
      SELECT t.id, a.name, b.name
      FROM trips t JOIN stations a ON a.id = t.origin JOIN stations b ON b.id = t.destination\
      """;

  private final List<String> tripsWithNames = new ArrayList<>();
  private Engine engine;
  private Session session;

  @BeforeEach
  void writeTables(@TempDir Path folder) throws IOException {
    List<String> stations = new ArrayList<>(List.of("id,name"));
    IntStream.range(0, STATIONS).forEach(id -> stations.add(id + ",s" + id));
    List<String> trips = new ArrayList<>(List.of("id,origin,destination,seconds"));
    Random random = new Random(1);
    for (int id = 0; id < TRIPS; id++) {
      int origin = random.nextInt(STATIONS);
      int destination = random.nextInt(STATIONS);
      trips.add(id + "," + origin + "," + destination + "," + random.nextInt(3600));
      tripsWithNames.add(id + "|s" + origin + "|s" + destination);
    }
    Files.write(folder.resolve("stations.csv"), stations);
    Files.write(folder.resolve("trips.csv"), trips);
    engine = Engine.open(folder, Map.of("threads", "4", "min_rows_per_task", "100"));
    session = engine.newSession();
  }

  @AfterEach
  void close() {
    session.close();
    engine.close();
  }

  @Test
  void joiningASmallTableTwiceShufflesNothing() {
    assertThat(metricsOf(TWO_JOINS).shuffledRows()).isZero();
    assertThat(sortedRows(TWO_JOINS)).isEqualTo(tripsWithNames.stream().sorted().toList());
  }

  @Test
  void aThresholdOfZeroGivesTheSameRowsFromPartitionedJoins() {
    session.set("broadcast_threshold", "0");

    assertThat(metricsOf(TWO_JOINS).shuffledRows()).isGreaterThanOrEqualTo(2 * TRIPS);
    assertThat(sortedRows(TWO_JOINS)).isEqualTo(tripsWithNames.stream().sorted().toList());
  }

  @Test
  void anAverageShufflesAtMostOneRowForEachStationAndTask() {
    JobMetrics job =
        metricsOf(
            "SELECT s.name, avg(seconds) FROM trips JOIN stations s ON s.id = origin GROUP BY"
                + " s.name");

    List<StageMetrics> shuffles =
        job.stages().stream().filter(stage -> stage.kind() == StageMetrics.Kind.SHUFFLE).toList();
    assertThat(shuffles).isNotEmpty();
    for (StageMetrics stage : shuffles) {
      assertThat(stage.tasks()).isGreaterThan(1);
      assertThat(stage.totals().shuffledRows())
          .isLessThanOrEqualTo((long) STATIONS * stage.tasks());
    }
  }

  private JobMetrics metricsOf(String sql) {
    try (Result result = session.execute(sql, List.of(), new QueryControl())) {
      result.forEachRemaining(batch -> {});
      return result.metrics().get(0);
    }
  }

  private List<String> sortedRows(String sql) {
    return Rows.of(session, sql).lines().stream().sorted().toList();
  }
}
