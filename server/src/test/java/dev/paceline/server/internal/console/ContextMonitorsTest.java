package dev.paceline.server.internal.console;

import static dev.paceline.server.internal.console.WebClient.inState;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.paceline.rdd.Pair;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.StorageLevel;
import dev.paceline.server.internal.monitor.EventLog;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An RDD program's monitoring pages, and its event log. */
class ContextMonitorsTest {
  private static final RddConfig MONITORED = RddConfig.defaults().withThreads(2).withMonitor(0);

  @TempDir Path logs;

  @Test
  void theLogShowsAfterwardsWhatThePagesShowed() {
    List<String> paths;
    List<JsonNode> live;
    System.setProperty("paceline.test.password", "hunter2");
    try (RddContext context = RddContext.create(MONITORED.withEventLog(logs))) {
      Rdd<Long> numbers =
          context.range(0, 1000, 1, 4).setName("numbers").persist(StorageLevel.MEMORY_AND_DISK_SER);
      numbers.mapToPair(n -> Pair.of(n % 10, n)).reduceByKey(Long::sum, 3).collect();
      WebClient pages = new WebClient(context.uiWebUrl().orElseThrow(), null);
      JsonNode job = pages.get("api/jobs").get(0);
      JsonNode map = job.at("/stages/0");
      JsonNode reduce = job.at("/stages/1");
      String stage = "api/jobs/" + job.get("id") + "/stages/" + map.get("id");

      assertThat(job.get("description").asText()).startsWith("collect");
      assertThat(reduce.get("inputs")).containsExactly(map.get("id"));
      assertThat(map.at("/cost/shuffleWriteRows").asLong()).isEqualTo(4 * 10);
      assertThat(reduce.at("/cost/shuffleReadBytes").asLong())
          .isPositive()
          .isEqualTo(map.at("/cost/shuffleWriteBytes").asLong());
      assertThat(pages.get(stage).findValuesAsText("partition"))
          .containsExactlyInAnyOrder("0", "1", "2", "3");
      assertThat(pages.get("api/storage").get(0).toString())
          .contains("numbers", "MEMORY_AND_DISK_SER", "\"cachedPartitions\":4");
      assertThat(pages.get("api/settings").toString())
          .contains("paceline.test.password")
          .doesNotContain("hunter2");
      assertThat(pages.status("GET", "console/notebooks")).isEqualTo(404);
      paths = List.of("api/jobs", stage, "api/storage", "api/settings");
      live = paths.stream().map(pages::get).toList();
      assertThat(numbers.getNumPartitions()).as("Reachable, and so stored, until now").isEqualTo(4);
    } finally {
      System.clearProperty("paceline.test.password");
    }

    try (MonitorServer history = new MonitorServer(EventLog.open(logs), 0)) {
      assertThat(paths.stream().map(new WebClient(history.url(), null)::get)).isEqualTo(live);
    }
  }

  @Test
  void aJobCanBeCancelledAndAFailureIsShown() {
    try (RddContext context = RddContext.create(MONITORED.withMaxAttempts(2))) {
      WebClient pages = new WebClient(context.uiWebUrl().orElseThrow(), null);
      CompletableFuture<Long> endless = context.range(0, 1L << 60).filter(n -> n < 0).countAsync();
      pages.call(
          "POST",
          "api/jobs/" + pages.await("api/jobs", jobs -> !jobs.isEmpty()).at("/0/id") + "/cancel",
          "");

      assertThatThrownBy(endless::join).hasMessageContaining("cancelled");
      assertThatThrownBy(context.range(0, 1, 1, 1).map(n -> 1 / n)::collect)
          .hasMessageContaining("/ by zero");
      JsonNode failed = pages.get("api/jobs").get(0);
      assertThat(List.of(failed, failed.at("/stages/0"))).allMatch(inState("failed"));
      assertThat(failed.get("error").asText()).contains("failed 2 times", "/ by zero");
    }
  }

  @Test
  void aSecondProgramTakesAnotherPort() {
    try (RddContext first = RddContext.create(MONITORED)) {
      int port = URI.create(first.uiWebUrl().orElseThrow()).getPort();
      try (RddContext second = RddContext.create(MONITORED.withMonitor(port))) {
        assertThat(URI.create(second.uiWebUrl().orElseThrow()).getPort()).isGreaterThan(port);
      }
    }
  }

  @Test
  void aTornLogOpensButADamagedOrNewerOneIsRefused() throws IOException {
    try (RddContext context = RddContext.create(RddConfig.defaults().withEventLog(logs))) {
      context.range(0, 10).count();
    }
    Path file = EventLog.open(logs).file();
    String whole = Files.readString(file);

    assertThat(
            EventLog.open(Files.writeString(file, whole + "{\"job\":{\"id")).jobs().newestFirst())
        .hasSize(1);
    for (String damage :
        List.of("{\"job\":{\"id", "{\"job\":{}}", "{\"job\":null}", "{\"storage\":[null]}")) {
      Files.writeString(file, whole.replaceFirst("\n", "\n" + damage + "\n"));
      assertThatThrownBy(() -> EventLog.open(file))
          .as(damage)
          .hasMessageContaining("line 2 is damaged");
    }
    assertThatThrownBy(
            () -> EventLog.open(Files.writeString(file, whole.replaceFirst(":1}", ":2}"))))
        .hasMessageContaining("version 2");
    assertThatThrownBy(() -> EventLog.open(Files.writeString(file, "a,b\n")))
        .hasMessageContaining("not an event log");
  }
}
