package dev.paceline.rdd;

import static dev.paceline.rdd.Fixtures.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.paceline.rdd.task.JobFailedException;
import dev.paceline.rdd.task.TaskContext;
import dev.paceline.rdd.testing.SharedRddContext;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
@ExtendWith(SharedRddContext.class)
class ActionsTest {
  private record Cell(int row, int column) {}

  private final RddContext context;
  private final Rdd<Integer> hundred;

  ActionsTest(RddContext context) {
    this.context = context;
    this.hundred = context.parallelize(upTo(100), 10);
  }

  @Test
  void takeComputesOnlyWhatItNeeds() {
    LongAccumulator computed = context.longAccumulator();
    Rdd<Integer> counted = Fixtures.countedIn(computed, hundred);
    assertThat(counted.take(3)).containsExactly(0, 1, 2);
    assertThat(computed.value()).isEqualTo(3);
    assertThat(counted.take(12)).isEqualTo(upTo(12));
    assertThat(computed.value()).isEqualTo(3 + 12);
    assertThat(counted.take(0)).isEmpty();
    assertThat(computed.value()).isEqualTo(3 + 12);
    assertThat(hundred.filter(n -> n > 97).take(5)).containsExactly(98, 99);
  }

  @Test
  void extremes() {
    Rdd<Integer> mixed = hundred.map(n -> n * 37 % 100);
    assertThat(mixed.top(3)).containsExactly(99, 98, 97);
    assertThat(mixed.takeOrdered(3)).containsExactly(0, 1, 2);
    assertThat(mixed.takeOrdered(Integer.MAX_VALUE)).isEqualTo(upTo(100));
    assertThat(
            mixed.max(
                Comparator.comparing((Function<Integer, String> & Serializable) String::valueOf)))
        .isEqualTo(99);
    assertThat(mixed.min(Comparator.reverseOrder())).isEqualTo(99);
  }

  @Test
  void foldsApplyTheZeroOncePerPartitionAndOnceMore() {
    assertThat(hundred.reduce(Integer::sum)).isEqualTo(4950);
    assertThat(hundred.fold(1, Integer::sum)).isEqualTo(4950 + 11);
    List<Integer> zero = new ArrayList<>();
    assertThat(hundred.aggregate(zero, ByKey::append, ByKey::appendAll)).isEqualTo(upTo(100));
    assertThat(zero).isEmpty();
  }

  @Test
  void reducingInPlaceLeavesCachedElementsAlone() {
    Rdd<StringBuilder> cached = context.range(0, 4).map(n -> new StringBuilder("" + n)).cache();
    assertThat(cached.reduce(StringBuilder::append)).hasToString("0123");
    assertThat(cached.reduce(StringBuilder::append)).hasToString("0123");
  }

  @Test
  void emptyRddHasNoFirstOrReduction() {
    Rdd<Integer> none = hundred.filter(n -> false);
    assertThatThrownBy(none::first)
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessage("first needs an element, but the RDD is empty");
    assertThatThrownBy(() -> none.reduce(Integer::sum)).hasMessageStartingWith("reduce needs");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 50, 3000, 200_000})
  void approximateCountIsWithinThreeDeviations(int distinct) {
    Rdd<Long> twice = context.range(0, 2L * distinct).map(n -> n / 2);
    var tolerance = within(Math.round(3 * 0.02 * distinct));
    assertThat(twice.countApproxDistinct(0.02)).isCloseTo(distinct, tolerance);
    assertThat(twice.map(n -> "id" + n).countApproxDistinct(0.02)).isCloseTo(distinct, tolerance);
    assertThat(twice.map(n -> new Cell((int) (n / 500), (int) (n % 500))).countApproxDistinct(0.02))
        .isCloseTo(distinct, tolerance);
  }

  @Test
  void foreachSeesEveryElementAndPartition() {
    Accumulator<Integer, List<Integer>> seen = context.collectionAccumulator();
    hundred.foreach(seen::add);
    assertThat(seen.value()).containsExactlyInAnyOrderElementsOf(upTo(100));
    seen.reset();
    hundred.foreachPartition(rows -> seen.add(rows.next()));
    assertThat(seen.value()).containsExactlyInAnyOrder(0, 10, 20, 30, 40, 50, 60, 70, 80, 90);
  }

  @Test
  void localIteratorComputesOnePartitionAtATimeAndSurvivesRetries() {
    LongAccumulator computed = context.longAccumulator();
    Iterator<Integer> iterator = Fixtures.countedIn(computed, hundred).toLocalIterator();
    assertThat(iterator.next()).isZero();
    assertThat(computed.value()).isEqualTo(10);
    assertThat(iterator).toIterable().hasSize(99);
    assertThat(Fixtures.failing(hundred, 2).toLocalIterator()).toIterable().isEqualTo(upTo(100));
  }

  @Test
  void statisticsStayAccurateFarFromZero() {
    DoubleRdd numbers =
        context.parallelize(List.of(2, 4, 4, 4, 5, 5, 7, 9), 11).mapToDouble(n -> 1e9 + n);
    assertThat(numbers.mean()).isEqualTo(1e9 + 5);
    assertThat(numbers.sum()).isEqualTo(8e9 + 40);
    assertThat(numbers.variance()).isCloseTo(4, within(1e-6));
    assertThat(numbers.stdev()).isCloseTo(2, within(1e-6));
    assertThat(numbers.sampleVariance()).isCloseTo(32.0 / 7, within(1e-6));
    assertThat(List.of(numbers.min(), numbers.max())).containsExactly(1e9 + 2, 1e9 + 9);
    assertThat(context.parallelizeDoubles(List.of(1.0, 3.0)).stats())
        .hasToString("(count: 2, mean: 2.000000, stdev: 1.000000, max: 3.000000, min: 1.000000)");
    assertThat(context.parallelizeDoubles(List.of()).mean()).isNaN();
  }

  @Test
  void histogramBucketsAreOpenAboveExceptTheLast() {
    DoubleRdd numbers = context.parallelizeDoubles(List.of(-0.0, 1.0, 5.0, 9.0, 10.0));
    assertThat(numbers.histogram(2).key()).containsExactly(0, 5, 10);
    assertThat(numbers.histogram(2).value()).containsExactly(2, 3);
    assertThat(numbers.histogram(new double[] {0, 1, 9})).containsExactly(1, 3);
    assertThat(context.parallelizeDoubles(List.of(3.0, 3.0)).histogram(4).value())
        .containsExactly(2);
    assertThatThrownBy(() -> numbers.histogram(new double[] {2, 1}))
        .hasMessageContaining("ascending");
    assertThatThrownBy(() -> context.parallelizeDoubles(List.of(Double.NaN)).histogram(2))
        .hasMessageContaining("NaN");
  }

  @Test
  void asyncFormsGiveTheSameResults() {
    LongAccumulator sum = context.longAccumulator();
    assertThat(hundred.countAsync().join()).isEqualTo(100);
    assertThat(hundred.takeAsync(15).join()).isEqualTo(upTo(15));
    assertThat(hundred.collectAsync().thenApply(all -> all.size() + hundred.count()).join())
        .isEqualTo(200);
    hundred.foreachAsync(sum::add).join();
    assertThat(sum.value()).isEqualTo(4950);
    assertThatThrownBy(hundred.map(n -> 1 / n).countAsync()::join)
        .hasCauseInstanceOf(JobFailedException.class)
        .hasRootCauseInstanceOf(ArithmeticException.class);
  }

  @Test
  @InOneJvm("Shares latches with its tasks")
  void cancellingAFutureInterruptsItsTasks() throws InterruptedException {
    CountDownLatch started = new CountDownLatch(2);
    CountDownLatch ended = new CountDownLatch(2);
    CompletableFuture<Void> future =
        hundred.foreachAsync(
            n -> {
              TaskContext.get().addTaskCompletionListener(ended::countDown);
              started.countDown();
              new CountDownLatch(1).await();
            });
    started.await();
    assertThat(future.cancel(true)).isTrue();
    ended.await();
    assertThat(future).isCancelled();
    assertThat(hundred.count()).isEqualTo(100);
  }

  @Test
  void broadcastIsSharedUntilDestroyed() {
    Broadcast<Map<Integer, String>> names = context.broadcast(Map.of(1, "one"));
    Rdd<String> named = context.parallelize(List.of(1)).map(n -> names.value().get(n));
    assertThat(named.collect()).containsExactly("one");
    names.destroy();
    assertThatThrownBy(named::collect).hasMessageContaining("after it was destroyed");
  }
}
