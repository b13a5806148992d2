package dev.paceline.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.SchedulingMode;
import dev.paceline.rdd.StorageLevel;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.rdd.metrics.StorageInfo;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the RDD API does only on a cluster. */
@Tag("slow")
@Order(3)
@Timeout(600)
@ExtendWith(TestCluster.class)
class RddOnClusterTest {
  private static final class Station implements Serializable {
    final Object lock = new Object();
  }

  private record Row(long number) {}

  @TempDir Path folder;

  private final RddContext context =
      RddContext.create(RddConfig.defaults().withPool("reports", 3, 1, SchedulingMode.FIFO));

  @AfterEach
  void close() {
    context.close();
  }

  @Test
  void closureThatCannotTravelIsRefusedWithItsPath() {
    Station station = new Station();
    Rdd<Integer> hashes = context.range(0, 2).map(n -> station.lock.hashCode()).distinct();

    assertThatThrownBy(hashes::count)
        .hasMessageContainingAll(
            "map at RddOnClusterTest.java",
            "java.lang.Object is not serializable",
            "captured value 1 (Station) -> Station.lock");
    assertThatThrownBy(() -> context.range(0, 2).top(1, Long::compare))
        .hasMessageContainingAll("top at RddOnClusterTest.java", "is not serializable");
  }

  @Test
  void pathThatExecutorsCannotSeeIsNamed() throws IOException {
    Path file = Files.writeString(folder.resolve("only-here.txt"), "a");
    Rdd<String> lines = context.textFile(file.toString());
    assertThat(lines.getNumPartitions()).isPositive();
    Files.delete(file);

    assertThatThrownBy(lines::count)
        .hasMessageContainingAll(file.toString(), "on 127.0.0.1 cannot see that path");
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void everyLevelKeepsItsPartitionsInSpark(StorageLevel level) {
    Rdd<Row> rows = context.range(0, 1000).map(n -> new Row(System.nanoTime())).persist(level);

    assertThat(rows.collect()).isEqualTo(rows.collect()).hasSize(1000);
    assertThat(context.getRDDStorageInfo())
        .singleElement()
        .returns(level.name(), StorageInfo::level)
        .returns(2, StorageInfo::numCachedPartitions);
    rows.unpersist();
    assertThat(context.getRDDStorageInfo()).isEmpty();
  }

  @Test
  void replicatedLevelKeepsTwoCopies() {
    Rdd<Long> once = context.range(0, 1000).persist(StorageLevel.DISK_ONLY);
    Rdd<Long> twice = context.range(0, 1000).persist(StorageLevel.DISK_ONLY_2);
    assertThat(once.union(twice).count()).isEqualTo(2000);

    List<StorageInfo> stored = context.getRDDStorageInfo();
    assertThat(stored.get(1).diskBytes()).isEqualTo(2 * stored.get(0).diskBytes());
  }

  @Test
  void checkpointIsWrittenAndReadByExecutors() {
    context.setCheckpointDir(folder.toString());
    Rdd<Row> rows = context.range(0, 10).map(Row::new).repartition(3).cache();
    rows.checkpoint();

    assertThat(rows.collect()).isEqualTo(rows.collect()).hasSize(10);
    assertThat(rows.toDebugString()).hasLineCount(1);
  }

  private record OnExecutor(String location) implements Source<Integer, Integer> {
    @Override
    public List<Integer> splits() {
      return List.of(1);
    }

    @Override
    public Iterator<Integer> read(TaskContext task, Integer split) {
      return List.of(split).iterator();
    }

    @Override
    public List<String> preferredLocations(Integer split) {
      return List.of(location);
    }
  }

  @Test
  void preferredLocationsSteerTasks() {
    TaskLog log = new TaskLog(context);
    for (BackendStatus.Executor executor : Primitives.backend(context).status().executors()) {
      awaitIdleExecutors();
      log.tasks.clear();
      String location = "executor_" + executor.host() + "_" + executor.id();
      assertThat(context.source(new OnExecutor(location)).count()).isEqualTo(1);
      assertThat(log.executors()).containsExactly(executor.id());
    }
  }

  @Test
  void poolsBecomeSparksOwn() {
    context.setSchedulerPool("reports");
    assertThat(context.range(0, 2).count()).isEqualTo(2);

    assertThat(Primitives.backend(context).status().pools())
        .contains(new BackendStatus.Pool("reports", false, 3, 1, 0, 0));
  }

  @Test
  void cancellingAFutureInterruptsItsTasks() throws InterruptedException {
    String started = folder.resolve("started").toString();
    CompletableFuture<Void> future =
        context
            .range(0, 1, 1, 1)
            .foreachAsync(
                n -> {
                  Files.createFile(Path.of(started));
                  new CountDownLatch(1).await();
                });
    while (!Files.exists(Path.of(started))) {
      Thread.sleep(20);
    }

    assertThat(future.cancel(true)).isTrue();
    awaitIdleExecutors();
  }

  @Test
  void secondMasterIsRefusedWhileTheFirstIsInUse() {
    assertThatThrownBy(() -> RddContext.create(RddConfig.defaults().withMaster("local[2]")))
        .hasMessageContaining("while this process uses " + TestCluster.url());
  }

  private void awaitIdleExecutors() {
    while (Primitives.backend(context).status().executors().stream()
        .anyMatch(executor -> executor.runningTasks() > 0)) {
      LockSupport.parkNanos(20_000_000);
    }
  }
}
