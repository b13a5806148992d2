package dev.paceline.rdd;

import static dev.paceline.rdd.Fixtures.filesUnder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StorageInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class StorageTest {
  private static final int ROWS = 20_000;

  @TempDir Path scratch;
  private final AtomicInteger computed = new AtomicInteger();
  private RddContext context;

  private void start(long memory) {
    context =
        RddContext.create(Fixtures.twoThreads().withMemoryLimit(memory).withScratchFolder(scratch));
  }

  @AfterEach
  void closingFreesEverything() {
    context.close();
    assertThat(scratch).isEmptyDirectory();
    assertThat(context.memoryBudget().used()).isZero();
  }

  /** About 1.2 MB as objects, in four partitions. */
  private Rdd<String> rows() {
    return context
        .range(0, ROWS, 1, 4)
        .map(
            n -> {
              computed.incrementAndGet();
              return "row " + (1_000_000 + n);
            });
  }

  private int recomputedBy(Rdd<?> rdd) {
    computed.set(0);
    assertThat(rdd.count()).isEqualTo(ROWS);
    return computed.get();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void everyLevelStoresReportsAndFrees(StorageLevel level) throws IOException {
    start(1 << 26);
    Rdd<String> rdd = rows().setName("rows").persist(level);
    assertThat(rdd.collect()).isEqualTo(rdd.collect()).hasSize(ROWS);
    assertThat(computed).hasValue(ROWS);
    assertThat(rdd.getStorageLevel()).isEqualTo(level);

    StorageInfo info = context.getRDDStorageInfo().get(0);
    assertThat(info.name()).isEqualTo("rows");
    assertThat(info.numCachedPartitions()).isEqualTo(4);
    assertThat(info.memoryBytes()).isEqualTo(context.memoryBudget().used());
    assertThat(info.diskBytes() > 0).isEqualTo(level.name().startsWith("DISK"));
    // 11 characters and a class tag when serialized; 56 bytes and a reference as an object.
    assertThat(info.memoryBytes() + info.diskBytes())
        .isEqualTo(ROWS * (level.storage.serialized() ? 12L : 60L));

    rdd.unpersist();
    assertThat(context.getRDDStorageInfo()).isEmpty();
    assertThat(filesUnder(scratch)).isEmpty();
    assertThat(recomputedBy(rdd)).isEqualTo(ROWS);
  }

  @Test
  void levelChangesOnlyAfterUnpersist() {
    start(1 << 20);
    Rdd<String> rdd = rows().cache().cache();
    assertThatThrownBy(() -> rdd.persist(StorageLevel.DISK_ONLY)).hasMessageContaining("unpersist");
    assertThat(rdd.unpersist().persist(StorageLevel.DISK_ONLY).count()).isEqualTo(ROWS);
  }

  @Test
  void leastRecentlyUsedRddIsEvictedAndRecomputed() {
    start(2_800_000);
    Rdd<String> first = rows().cache();
    Rdd<String> second = rows().cache();
    recomputedBy(first);
    recomputedBy(second);
    assertThat(recomputedBy(first)).isZero();

    recomputedBy(rows().cache().coalesce(1));
    assertThat(recomputedBy(first)).isZero();
    assertThat(recomputedBy(second)).isPositive();
  }

  @Test
  void rddThatIsTooLargeKeepsSomePartitionsInsteadOfCycling() {
    start(700_000);
    Rdd<String> rdd = rows().cache().coalesce(1);
    recomputedBy(rdd);
    assertThat(recomputedBy(rdd)).isEqualTo(ROWS / 2);
  }

  @Test
  void memoryAndDiskNeverRecomputes() {
    start(700_000);
    Rdd<String> rdd = rows().persist(StorageLevel.MEMORY_AND_DISK);
    recomputedBy(rdd);
    context.memoryBudget().setLimit(1);
    assertThat(context.getRDDStorageInfo().get(0).memoryBytes()).isZero();
    assertThat(recomputedBy(rdd)).isZero();
  }

  @Test
  void elementsThatShareOneLargeObjectStillFit() {
    start(40 << 20);
    byte[] shared = new byte[1 << 20];
    Rdd<Pair<String, byte[]>> rdd = rows().map(row -> Pair.of(row, shared)).cache();
    recomputedBy(rdd);
    assertThat(recomputedBy(rdd)).isZero();
  }

  @Test
  void twoReadersOfOnePartitionComputeItOnce() {
    start(1 << 26);
    Rdd<String> rdd = rows().coalesce(1).cache();
    assertThat(rdd.union(rdd).count()).isEqualTo(2 * ROWS);
    assertThat(computed).hasValue(ROWS);
  }

  @Test
  void onlyTheLostPartitionIsRecomputed() throws IOException {
    start(1 << 26);
    Rdd<String> rdd = rows().persist(StorageLevel.DISK_ONLY);
    recomputedBy(rdd);
    Files.delete(filesUnder(scratch).get(0));
    assertThat(recomputedBy(rdd)).isEqualTo(ROWS / 4);
  }

  @Test
  void onlyTheDamagedShuffleOutputIsRecomputed() throws IOException {
    start(1 << 26);
    Rdd<String> shuffled = rows().repartition(3);
    List<String> before = shuffled.collect();
    assertThat(recomputedBy(shuffled)).isZero();

    context.memoryBudget().setLimit(1);
    Path file = filesUnder(scratch).get(2);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
    context.memoryBudget().setLimit(1 << 26);

    assertThat(recomputedBy(shuffled)).isEqualTo(ROWS / 4);
    assertThat(shuffled.collect()).isEqualTo(before);
  }

  @Test
  void lossOfEveryFileUnwindsTheWholeLineage() throws IOException {
    start(1 << 26);
    Rdd<String> rdd = rows().repartition(3).distinct().persist(StorageLevel.DISK_ONLY);
    recomputedBy(rdd);
    context.memoryBudget().setLimit(1);
    for (Path file : filesUnder(scratch)) {
      Files.delete(file);
    }
    context.memoryBudget().setLimit(1 << 26);
    assertThat(recomputedBy(rdd)).isEqualTo(ROWS);
  }

  @Test
  void dataOfUnreachableRddsIsFreed() throws Exception {
    start(1 << 20);
    recomputedBy(rows().cache().repartition(2));
    assertThat(filesUnder(scratch)).isNotEmpty();
    while (context.memoryBudget().used() > 0 || !filesUnder(scratch).isEmpty()) {
      System.gc();
      assertThat(context.emptyRDD().count()).isZero();
    }
  }

  @Test
  void everyByKeyOperationSpillsAndStaysRight() {
    start(300_000);
    PairRdd<Long, Long> pairs = context.range(0, 2 * ROWS, 1, 2).keyBy(n -> n * 7919 % ROWS);
    PairRdd<Long, Long> placed = pairs.partitionBy(new HashPartitioner(2));
    assertThat(JobLog.of(context, placed::count).totals().spilledBytes()).isPositive();

    // The shuffle is done, so all that spills from here on is the operator.
    assertSpills(placed.reduceByKey((a, b) -> b - a).values(), ROWS, ROWS);
    assertSpills(placed.groupByKey().values().map(v -> (long) ((List<Long>) v).size()), ROWS, 2);
    assertSpills(
        placed
            .cogroup(placed)
            .values()
            .map(v -> v.key().iterator().next() - v.value().iterator().next() + 1),
        ROWS,
        1);
    assertSpills(placed.join(placed).values().map(v -> (v.key() - v.value()) % ROWS), 4 * ROWS, 0);
    assertSpills(
        placed.repartitionAndSortWithinPartitions(new HashPartitioner(2)).map(p -> 0L),
        2 * ROWS,
        0);
  }

  private void assertSpills(Rdd<Long> rdd, int count, long each) {
    JobMetrics job =
        JobLog.of(
            context, () -> assertThat(rdd.collect()).isEqualTo(Collections.nCopies(count, each)));
    assertThat(job.stages()).hasSize(1);
    assertThat(job.totals().spilledBytes()).isPositive();
  }

  @Test
  void keysThatCannotBeSplitApartStillFinish() {
    start(1);
    // Every such key has hash code 0.
    PairRdd<Long, Long> colliding = context.range(0, 300, 1, 1).keyBy(n -> n % 100 * 0x100000001L);
    assertThat(colliding.groupByKey().count()).isEqualTo(100);
    assertThat(colliding.join(colliding).count()).isEqualTo(900);
  }

  @Test
  void unwritableScratchFolderIsOneClearError(@TempDir Path other) throws IOException {
    Path file = Files.createFile(other.resolve("a-file"));
    context = RddContext.create(Fixtures.twoThreads().withMemoryLimit(1).withScratchFolder(file));
    assertThatThrownBy(rows().repartition(2)::count)
        .hasMessageContaining("Cannot write scratch data to " + file);
  }

  @Test
  void checkpointCutsTheLineageAfterTheNextAction(@TempDir Path folder) {
    start(1 << 26);
    PairRdd<String, Integer> lengths =
        rows().mapToPair(row -> Pair.of(row, row.length())).reduceByKey(Integer::sum);
    assertThatThrownBy(lengths::checkpoint).hasMessageContaining("setCheckpointDir");
    context.setCheckpointDir(folder.toString());
    lengths.checkpoint();
    assertThat(lengths.isCheckpointed()).isFalse();

    Rdd<String> child = lengths.keys();
    List<String> before = child.collect();
    assertThat(Path.of(lengths.getCheckpointFile().orElseThrow())).startsWith(folder);
    assertThat(child.toDebugString()).hasLineCount(2);
    assertThat(child.collect()).isEqualTo(before);
    assertThat(lengths.lookup("row 1000007")).containsExactly(11);
  }
}
