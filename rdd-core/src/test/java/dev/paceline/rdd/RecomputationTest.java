package dev.paceline.rdd;

import static dev.paceline.rdd.Fixtures.filesUnder;
import static dev.paceline.rdd.Fixtures.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What is computed again after a loss may come out in another order, and so be dealt out anew. */
@Timeout(60)
class RecomputationTest {
  private static final int ROWS = 6000;

  @TempDir Path scratch;
  private final AtomicInteger runs = new AtomicInteger();
  private RddContext context;

  @BeforeEach
  void start() {
    context =
        RddContext.create(
            RddConfig.defaults().withThreads(1).withMemoryLimit(1).withScratchFolder(scratch));
  }

  @AfterEach
  void stop() {
    context.close();
  }

  private Rdd<Integer> inAnotherOrderEachTime() {
    return context
        .parallelize(upTo(ROWS), 2)
        .mapPartitions(
            input -> {
              List<Integer> all = new ArrayList<>();
              input.forEachRemaining(all::add);
              Collections.shuffle(all, new Random(runs.incrementAndGet()));
              return all.iterator();
            });
  }

  /** Deletes all scratch files, the first time that a partition is about to be read. */
  private <T> Rdd<T> losingFilesBefore(int partition, Rdd<T> rdd) {
    AtomicBoolean armed = new AtomicBoolean(true);
    return rdd.mapPartitions(
        input -> {
          if (TaskContext.get().partitionId() == partition && armed.getAndSet(false)) {
            deleteAll(filesUnder(scratch));
          }
          return input;
        });
  }

  private static void deleteAll(List<Path> files) throws IOException {
    for (Path file : files) {
      Files.delete(file);
    }
  }

  @Test
  void repartitionAfterSpilledReduceKeepsEveryRowOnce() {
    Rdd<Integer> keys =
        context.parallelize(upTo(ROWS), 2).keyBy(n -> n).reduceByKey(Integer::sum).keys();
    Rdd<Integer> dealt = keys.repartition(3);
    dealt.count();
    // With room not to spill, the keys come in another order.
    context.memoryBudget().setLimit(1 << 26);
    assertThat(losingFilesBefore(1, dealt).collect().stream().sorted())
        .containsExactlyElementsOf(upTo(ROWS));
  }

  @Test
  void laterStagesStartOverAndAccumulatorsCountOnce() {
    LongAccumulator seen = context.longAccumulator();
    Rdd<Integer> rdd =
        losingFilesBefore(2, inAnotherOrderEachTime().repartition(3))
            .repartition(2)
            .map(
                n -> {
                  seen.add(1);
                  return n;
                });
    assertThat(rdd.collect().stream().sorted()).containsExactlyElementsOf(upTo(ROWS));
    assertThat(seen.value()).isEqualTo(ROWS);
  }

  @Test
  void twoReadersOfAPersistedRddSeeTheSame() {
    Rdd<Integer> firsts =
        inAnotherOrderEachTime()
            .mapPartitions(input -> List.of(input.next()).iterator())
            .persist(StorageLevel.DISK_ONLY);
    List<Integer> twice = losingFilesBefore(2, firsts.union(firsts)).collect();
    assertThat(twice.subList(2, 4)).isEqualTo(twice.subList(0, 2));
    assertThat(runs.get()).isGreaterThan(2);
  }

  @Test
  void whatAnEarlierJobStoredOfTheOldOutputIsNotMixedWithTheNew() throws IOException {
    Rdd<Integer> dealt = inAnotherOrderEachTime().repartition(3);
    dealt.count();
    List<Path> shuffleFiles = filesUnder(scratch);
    Rdd<Integer> stored = dealt.map(n -> n).persist(StorageLevel.DISK_ONLY);
    stored.first();
    deleteAll(shuffleFiles);
    dealt.count();
    assertThat(stored.collect().stream().sorted()).containsExactlyElementsOf(upTo(ROWS));
  }

  @Test
  void streamGoesOnIfTheOutputComesBackTheSame() {
    Rdd<Integer> rdd = losingFilesBefore(2, context.parallelize(upTo(ROWS), 2).repartition(3));
    assertThat(read(rdd.glom()).stream().flatMap(List::stream).sorted())
        .containsExactlyElementsOf(upTo(ROWS));
  }

  @Test
  void streamThatHasDeliveredFailsRatherThanRepeatRows() {
    Rdd<Integer> rdd = losingFilesBefore(2, inAnotherOrderEachTime().repartition(3));
    assertThatThrownBy(() -> read(rdd.glom())).hasMessageContaining("came out differently");
  }

  @Test
  void waitingResultsCountAgainstTheBudget() throws InterruptedException {
    context.memoryBudget().setLimit(1 << 20);
    Rdd<byte[]> large = context.parallelize(upTo(40), 1).map(n -> new byte[300_000]);
    try (ResultStream<byte[]> stream = Primitives.stream(large, 16)) {
      while (context.memoryBudget().used() <= 1 << 20) {
        Thread.sleep(1);
      }
      for (int read = 0; read < 30; read++) {
        assertThat(context.memoryBudget().used()).isLessThan((1 << 20) + 400_000);
        stream.next();
      }
    }
    while (context.memoryBudget().used() > 0) {
      Thread.sleep(1);
    }
  }

  /** Reads partitions of one element each, of which the third starts once the first is read. */
  private static <T> List<T> read(Rdd<T> rdd) {
    List<T> all = new ArrayList<>();
    try (ResultStream<T> stream = Primitives.stream(rdd, 100)) {
      stream.forEachRemaining(all::add);
    }
    return all;
  }
}
