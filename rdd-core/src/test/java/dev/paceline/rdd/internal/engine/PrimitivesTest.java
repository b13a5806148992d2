package dev.paceline.rdd.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.Partitioner;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PrimitivesTest {
  private static final class Modulo extends Partitioner {
    @Override
    public int numPartitions() {
      return 3;
    }

    @Override
    public int getPartition(Object key) {
      return (Integer) key % 3;
    }
  }

  private static final class TenRowsEach implements Weigher<Integer> {
    @Override
    public long rows(Integer element) {
      return 10;
    }

    @Override
    public long bytes(Integer element) {
      return 100;
    }
  }

  private final RddContext context =
      RddContext.create(
          RddConfig.defaults().withThreads(2).withoutRetryOf(ArithmeticException.class));

  @AfterEach
  void close() {
    context.close();
  }

  private Rdd<Integer> numbers(int partitions, int each) {
    return Primitives.source(
        context,
        "numbers",
        IntStream.range(0, partitions).boxed().toList(),
        (task, split) -> IntStream.range(split * each, (split + 1) * each).iterator());
  }

  private static Rdd<Integer> byRemainder(Rdd<Integer> rdd) {
    Rdd<Routed<Integer>> routed =
        Primitives.mapPartitions(
            rdd,
            "route",
            false,
            List.of(),
            (task, index, input) ->
                Iterators.toList(input).stream().map(n -> new Routed<>(n % 3, n)).iterator());
    return Primitives.shuffle(routed, "exchange", new Modulo(), new TenRowsEach());
  }

  @Test
  void shuffleKeepsWriterOrderCountsRowsAndIsFreedWithItsStream() {
    try (ResultStream<Integer> stream = Primitives.stream(byRemainder(numbers(3, 3)), 1)) {
      assertThat(Iterators.toList(stream)).containsExactly(0, 3, 6, 1, 4, 7, 2, 5, 8);
      assertThat(stream.metrics().shuffledRows()).isEqualTo(90);
      assertThat(stream.metrics().shuffledBytes()).isEqualTo(900);
      assertThat(stream.metrics().stages())
          .extracting(StageMetrics::rddNames)
          .containsExactly(List.of("route", "numbers"), List.of("exchange"));
    }
    assertThat(Primitives.memoryBudget(context).used()).isZero();
  }

  @Test
  void readerRunsASmallJobItselfUntilATaskHasToWait() {
    Thread reader = Thread.currentThread();
    Rdd<Boolean> ranByReader =
        byRemainder(numbers(1, 30)).map(number -> Thread.currentThread().equals(reader));

    assertThat(Iterators.toList(Primitives.stream(ranByReader, 16, true)))
        .hasSize(30)
        .containsOnly(true);
    assertThat(Iterators.toList(Primitives.stream(ranByReader, 2, true)))
        .hasSize(30)
        .startsWith(true, true, false)
        .endsWith(false);
    assertThat(Primitives.memoryBudget(context).used()).isZero();
  }

  @Test
  void smallJobIsRetriedByAWorkerAndLeavesItsReadersInterruptAlone() {
    Thread reader = Thread.currentThread();
    Rdd<Integer> failsOnReader =
        numbers(1, 2)
            .map(
                number -> {
                  if (Thread.currentThread().equals(reader)) {
                    throw new StackOverflowError();
                  }
                  return number;
                });
    assertThat(Iterators.toList(Primitives.stream(failsOnReader, 16, true))).containsExactly(0, 1);

    Rdd<Integer> interrupted =
        numbers(1, 1)
            .map(
                number -> {
                  reader.interrupt();
                  return number;
                });
    assertThat(Primitives.stream(interrupted, 16, true).next()).isZero();
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void shuffleSpillsWhenMemoryIsShort() {
    Primitives.memoryBudget(context).setLimit(1000);
    try (ResultStream<Integer> stream = Primitives.stream(byRemainder(numbers(2, 3000)), 16)) {
      assertThat(Iterators.toList(stream)).hasSize(6000).startsWith(0, 3, 6).endsWith(5996, 5999);
      assertThat(stream.metrics().totals().spilledBytes()).isPositive();
    }
  }

  @Test
  void broadcastIsBuiltOnceForAllItsReaders() {
    AtomicInteger builds = new AtomicInteger();
    LazyBroadcast<Integer> size =
        Primitives.broadcast(numbers(2, 5), "size", all -> all.size() * builds.incrementAndGet());
    Rdd<Integer> reader =
        Primitives.mapPartitions(
            numbers(2, 1),
            "probe",
            false,
            List.of(size),
            (task, index, input) -> List.of(size.value(task) + index).iterator());
    Rdd<Integer> both = Primitives.concat(Primitives.union("both", List.of(reader, reader)), "one");

    assertThat(both.toDebugString())
        .isEqualTo(
            """
            (1) one
             |  both
             |  probe
             |  size [broadcast]
             |  +-(2) numbers
             |  numbers
             |  probe (as above)\
            """);
    assertThat(builds).hasValue(0);
    assertThat(both.collect()).containsExactly(10, 11, 10, 11);
    assertThat(builds).hasValue(1);
  }

  @Test
  void independentStagesRunAtTheSameTime() {
    CyclicBarrier meeting = new CyclicBarrier(2);
    Supplier<Rdd<Integer>> side =
        () ->
            byRemainder(
                Primitives.source(
                    context,
                    "meet",
                    List.of(0),
                    (task, split) -> List.of(meeting.await()).iterator()));
    assertThat(Primitives.union("both", List.of(side.get(), side.get())).collect())
        .containsExactlyInAnyOrder(0, 1);
  }

  @Test
  void stalledReaderHoldsNoThreadAndClosingEndsItsTasks() throws InterruptedException {
    AtomicInteger produced = new AtomicInteger();
    Semaphore opened = new Semaphore(0);
    Semaphore closed = new Semaphore(0);
    Rdd<Integer> endless =
        Primitives.source(
            context,
            "endless",
            IntStream.range(0, 100).boxed().toList(),
            (task, split) -> {
              task.addTaskCompletionListener(closed::release);
              opened.release();
              return Stream.generate(produced::incrementAndGet).iterator();
            });
    ResultStream<Integer> stream = Primitives.stream(endless, 8);
    assertThat(stream.next()).isPositive();
    opened.acquire(4);

    assertThat(numbers(4, 2).collect()).hasSize(8);
    assertThat(produced.get()).isLessThanOrEqualTo(4 * 8 + 1);

    stream.close();
    closed.acquire(4);
    assertThatThrownBy(stream::hasNext).isInstanceOf(JobCancelledException.class);
  }

  @Test
  void cancellationStopsRunningAndFutureJobs() {
    Cancellation cancellation = new Cancellation();
    Rdd<Integer> spinning =
        Primitives.source(
            context,
            "spin",
            List.of(0),
            (task, split) -> {
              cancellation.cancel();
              return Stream.generate(() -> 1).iterator();
            });
    assertThatThrownBy(() -> cancellation.run(spinning::collect))
        .isInstanceOf(JobCancelledException.class);
    assertThatThrownBy(() -> cancellation.run(numbers(1, 1)::collect))
        .isInstanceOf(JobCancelledException.class);
    assertThat(numbers(1, 1).collect()).containsExactly(0);
  }

  @Test
  void usersErrorIsNotRetried() {
    AtomicInteger runs = new AtomicInteger();
    ArithmeticException overflow = new ArithmeticException("overflow");
    Rdd<Integer> failing =
        Primitives.source(
            context,
            "failing",
            List.of(0),
            (task, split) -> {
              runs.incrementAndGet();
              throw overflow;
            });
    assertThatThrownBy(Primitives.stream(failing, 1)::hasNext)
        .isInstanceOf(JobFailedException.class)
        .cause()
        .isSameAs(overflow);
    assertThat(runs).hasValue(1);
  }

  @Test
  void streamedTaskIsRetriedOnlyWhileNothingOfItWasRead() {
    Rdd<Integer> failsAtOnce =
        Primitives.source(
            context,
            "flaky",
            List.of(7),
            (task, split) -> List.of(List.of(split).get(1 - task.attemptNumber())).iterator());
    assertThat(Iterators.toList(Primitives.stream(failsAtOnce, 1))).containsExactly(7);

    Rdd<Integer> failsLater =
        Primitives.source(
            context,
            "flaky",
            List.of(7),
            (task, split) -> Stream.of(0, 1).map(List.of(split)::get).iterator());
    ResultStream<Integer> stream = Primitives.stream(failsLater, 1);
    assertThat(stream.next()).isEqualTo(7);
    assertThatThrownBy(stream::hasNext).hasMessageContaining("flaky failed once");
  }
}
