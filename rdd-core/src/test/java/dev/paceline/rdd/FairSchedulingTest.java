package dev.paceline.rdd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class FairSchedulingTest {
  @TempDir Path folder;

  /**
   * Queues a job of eight tasks in each pool while all threads are held, and returns the letters of
   * the jobs whose tasks then start first. If {@code hold}, those tasks keep their threads.
   */
  private static String firstTasks(RddConfig config, int count, boolean hold, String... pools)
      throws InterruptedException {
    try (RddContext context = RddContext.create(config)) {
      int threads = context.defaultParallelism();
      CountDownLatch held = new CountDownLatch(threads);
      CountDownLatch queued = new CountDownLatch(1);
      CountDownLatch started = new CountDownLatch(count);
      List<String> order = new CopyOnWriteArrayList<>();
      List<CompletableFuture<Void>> jobs = new ArrayList<>();
      context.setSchedulerPool("gate");
      jobs.add(
          context
              .range(0, threads)
              .foreachAsync(
                  n -> {
                    held.countDown();
                    queued.await();
                  }));
      held.await();
      for (int i = 0; i < pools.length; i++) {
        String letter = Character.toString('a' + i);
        context.setLocalProperty("spark.scheduler.pool", pools[i]);
        jobs.add(
            context
                .range(0, 8, 1, 8)
                .foreachAsync(
                    n -> {
                      order.add(letter);
                      started.countDown();
                      new CountDownLatch(hold ? 1 : 0).await();
                    }));
      }
      queued.countDown();
      jobs.get(0).join();
      started.await();
      return String.join("", order).substring(0, count);
    }
  }

  private static long tasksOf(char job, String order) {
    return order.chars().filter(letter -> letter == job).count();
  }

  private static RddConfig threads(int count) {
    return RddConfig.defaults().withThreads(count);
  }

  private RddConfig withFile(RddConfig config, String xml) throws IOException {
    return config.withFairScheduling(Files.writeString(folder.resolve("pools.xml"), xml));
  }

  @Test
  void fifoFinishesTheOldestJobFirstWhateverItsPool() throws Exception {
    assertThat(firstTasks(threads(1), 10, false, "x", "y")).isEqualTo("aaaaaaaabb");
  }

  @Test
  void fairTakesTurnsEvenOnOneThread() throws Exception {
    RddConfig fair = threads(1).withFairScheduling();
    assertThat(firstTasks(fair, 6, false, "x", "y")).isEqualTo("ababab");
    assertThat(firstTasks(fair, 6, false, null, null)).isEqualTo("ababab");
  }

  @Test
  void eachPoolHasItsOwnMode() throws Exception {
    RddConfig config =
        threads(1)
            .withPool("queue", 1, 0, SchedulingMode.FIFO)
            .withPool("shared", 1, 0, SchedulingMode.FAIR);
    assertThat(firstTasks(config, 8, false, "queue", "queue", "shared", "shared"))
        .isEqualTo("acadacad");
  }

  @Test
  void allocationFileSetsWeightsAndMinimumShares() throws Exception {
    RddConfig config =
        withFile(
            threads(6),
            """
            <?xml version="1.0"?>
            <allocations>
              <pool name="heavy"><schedulingMode>FAIR</schedulingMode><weight>2</weight></pool>
              <pool name="promised"><minShare>5</minShare></pool>
            </allocations>
            """);
    assertThat(tasksOf('b', firstTasks(config, 6, true, "plain", "heavy"))).isEqualTo(4);
    assertThat(tasksOf('b', firstTasks(config, 6, true, "heavy", "promised"))).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <allocations><pool name="a"></allocations> | pools.xml line 1
          <pools/> | must be <allocations>
          <allocations><pool/></allocations> | needs a name
          <allocations><pool name="a"><weight>x</weight></pool></allocations> | must be a whole number
          <allocations><pool name="a"><wieght>2</wieght></pool></allocations> | cannot hold <wieght>
          <allocations><pool name="a"><schedulingMode/></pool></allocations> | FIFO or FAIR
          <allocations><pool name="a"/><pool name="a"/></allocations> | defined twice
          <!DOCTYPE allocations []><allocations/> | DOCTYPE
          """)
  void badAllocationFileIsExplained(String xml, String message) {
    assertThatThrownBy(() -> withFile(threads(1), xml))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }
}
