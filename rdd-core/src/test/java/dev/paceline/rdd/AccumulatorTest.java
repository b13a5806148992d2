package dev.paceline.rdd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.testing.SharedRddContext;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedRddContext.class)
class AccumulatorTest {
  private final RddContext context;
  private final LongAccumulator seen;
  private final Rdd<Long> counted;

  AccumulatorTest(RddContext context) {
    LongAccumulator rows = context.longAccumulator("rows");
    this.context = context;
    this.seen = rows;
    this.counted = Fixtures.countedIn(rows, context.range(0, 100, 1, 4));
  }

  @Test
  void retriedTasksCountOnce() {
    assertThat(Fixtures.failing(counted, 3).distinct().count()).isEqualTo(100);
    assertThat(seen.value()).isEqualTo(100);
  }

  @Test
  void partitionCachedByAFailedAttemptStillCountsOnce() {
    assertThat(Fixtures.failing(counted.cache(), 1).count()).isEqualTo(100);
    assertThat(counted.count()).isEqualTo(100);
    assertThat(seen.value()).isEqualTo(100);
  }

  @Test
  void persistedPartitionThatNeverFitsCountsOnce() {
    try (RddContext tiny = RddContext.create(Fixtures.twoThreads().withMemoryLimit(1))) {
      LongAccumulator rows = tiny.longAccumulator();
      Rdd<Long> cached = Fixtures.countedIn(rows, tiny.range(0, 50_000)).cache();
      assertThat(cached.count() + cached.count()).isEqualTo(100_000);
      assertThat(rows.value()).isEqualTo(50_000);
    }
  }

  @Test
  void samplingAndCountingJobsAddNothing() {
    assertThat(counted.zipWithIndex().sortByKey().count()).isEqualTo(100);
    assertThat(seen.value()).isEqualTo(100);
  }

  @Test
  void eachActionOverAnUnpersistedRddCountsAgain() {
    assertThat(counted.count() + counted.count()).isEqualTo(200);
    assertThat(seen.value()).isEqualTo(200);
    seen.reset();
    seen.add(5);
    assertThat(List.of(seen.sum(), seen.count())).containsExactly(5L, 1L);
  }

  @Test
  void doubleCollectionAndCustomTotals() {
    DoubleAccumulator halves = context.doubleAccumulator();
    Accumulator<Long, List<Long>> all = context.collectionAccumulator();
    Accumulator<Long, Long> largest =
        context.accumulator(() -> Long.MIN_VALUE, Math::max, Math::max);
    Fixtures.failing(context.range(0, 4), 1)
        .foreach(
            n -> {
              halves.add(n / 2.0);
              all.add(n);
              largest.add(n);
            });
    assertThat(List.of(halves.value(), halves.avg())).containsExactly(3.0, 0.75);
    assertThat(all.value()).containsExactlyInAnyOrder(0L, 1L, 2L, 3L);
    assertThat(largest.value()).isEqualTo(3);
  }

  @Test
  void tasksCannotReadAndAFailingMergeFailsTheJob() {
    LongAccumulator total = context.longAccumulator();
    assertThatThrownBy(counted.map(n -> total.value())::count).hasMessageContaining("cannot read");
    assertThatThrownBy(() -> context.range(0, 2).foreach(n -> total.add(Long.MAX_VALUE)))
        .hasCauseInstanceOf(ArithmeticException.class);
  }
}
