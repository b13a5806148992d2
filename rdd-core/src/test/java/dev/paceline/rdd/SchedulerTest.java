package dev.paceline.rdd;

import static dev.paceline.rdd.Fixtures.twoThreads;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SchedulerTest {
  private RddContext context = RddContext.create(twoThreads());

  @AfterEach
  void close() {
    context.close();
  }

  private void restart(RddConfig config) {
    context.close();
    context = RddContext.create(config);
  }

  @Test
  void failureNamesTheExceptionThePartitionAndTheLines() {
    JobLog log = new JobLog(context);
    IOException checked = new IOException("no such station");
    int line = new Throwable().getStackTrace()[0].getLineNumber();
    Rdd<Long> parsed = context.range(0, 4, 1, 4).map(n -> failOnTwo(n, checked));
    Rdd<Long> kept = parsed.filter(n -> true);

    assertThatThrownBy(kept::count)
        .isInstanceOf(JobFailedException.class)
        .hasMessage(
            "Partition 2 of filter at SchedulerTest.java:%d failed 4 times in map at"
                + " SchedulerTest.java:%d: java.io.IOException: no such station",
            line + 2, line + 1)
        .cause()
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("no such station");
    assertThat(log.tasks).filteredOn(task -> task.failure() != null).hasSize(4);
  }

  private static long failOnTwo(long n, IOException e) throws IOException {
    if (n == 2) {
      throw e;
    }
    return n;
  }

  @Test
  void attemptsCanBeLimited() {
    restart(twoThreads().withMaxAttempts(2));
    assertThat(Fixtures.failing(context.range(0, 9), 1).count()).isEqualTo(9);
    assertThatThrownBy(Fixtures.failing(context.range(0, 9), 2)::count)
        .hasMessageContaining("failed 2 times");
  }

  @Test
  void retryAndLaterJobsReuseFinishedStages() {
    LongAccumulator mapped = context.longAccumulator();
    Rdd<Long> shuffled = Fixtures.countedIn(mapped, context.range(0, 10)).repartition(3);
    JobMetrics first = JobLog.of(context, Fixtures.failing(shuffled, 1)::count);
    JobMetrics second = JobLog.of(context, shuffled::count);

    assertThat(first.stages()).extracting(StageMetrics::failedAttempts).containsExactly(0, 3);
    assertThat(second.stages())
        .extracting(StageMetrics::kind)
        .containsExactly(StageMetrics.Kind.RESULT);
    assertThat(mapped.value()).isEqualTo(10);
  }

  @Test
  @InOneJvm("Spark puts a copy only on another host")
  void stragglerIsOvertakenByACopyAndCountsOnce() {
    restart(twoThreads().withSpeculation());
    LongAccumulator rows = context.longAccumulator();
    Rdd<Long> stuck =
        context
            .range(0, 4, 1, 4)
            .map(
                n -> {
                  rows.add(1);
                  if (n == 0 && TaskContext.get().attemptNumber() == 0) {
                    new CountDownLatch(1).await();
                  }
                  return n;
                });
    try (JobLog log = new JobLog(context)) {
      assertThat(stuck.repartition(2).collect()).containsExactlyInAnyOrder(0L, 1L, 2L, 3L);
      assertThat(log.tasks).anyMatch(task -> task.speculative() && task.partition() == 0);
    }
    assertThat(rows.value()).isEqualTo(4);
  }

  @Test
  void listenersHearEverythingInOrderBeforeTheActionReturns() {
    List<String> heard = new ArrayList<>();
    context.addListener(
        new JobListener() {
          @Override
          public void onJobStart(JobMetrics job) {
            heard.add("start " + job.description());
          }

          @Override
          public void onStageSubmitted(StageMetrics stage) {
            heard.add("submit " + stage.rddNames());
          }

          @Override
          public void onTaskEnd(TaskEnd task) {
            heard.add("task shuffled " + task.metrics().shuffledRows());
          }

          @Override
          public void onStageCompleted(StageMetrics stage) {
            heard.add("done " + stage.finishedTasks());
          }

          @Override
          public void onJobEnd(JobMetrics job) {
            heard.add("end " + job.status());
          }
        });
    context.setJobDescription("deal");
    assertThat(context.range(0, 6).repartition(1).count()).isEqualTo(6);
    assertThat(heard)
        .containsExactly(
            "start deal",
            "submit [repartition, range]",
            "task shuffled 3",
            "task shuffled 3",
            "done 2",
            "submit [repartition]",
            "task shuffled 0",
            "done 1",
            "end SUCCEEDED");
  }

  @Test
  void manyThreadsShareOneLineage() throws Exception {
    restart(twoThreads().withMemoryLimit(200_000).withFairScheduling());
    PairRdd<Long, Long> sums =
        context.range(0, 4000, 1, 5).cache().keyBy(n -> n % 500).reduceByKey(Long::sum).cache();
    List<Callable<Long>> jobs =
        Collections.nCopies(
            24, () -> sums.join(sums.sortByKey()).map(p -> p.value().key()).reduce(Long::sum));
    ExecutorService callers = Executors.newFixedThreadPool(8);
    for (Future<Long> result : callers.invokeAll(jobs)) {
      assertThat(result.get()).isEqualTo(4000L * 3999 / 2);
    }
    callers.shutdown();
  }

  @Test
  @InOneJvm("A cluster has a fixed number of cores")
  void parallelismChangesWhileTheContextLives() {
    AtomicInteger running = new AtomicInteger();
    Primitives.setParallelism(context, 1);
    Rdd<Integer> overlap =
        context
            .range(0, 50, 1, 50)
            .map(
                n -> {
                  TaskContext.get().addTaskCompletionListener(running::decrementAndGet);
                  return running.incrementAndGet();
                });
    assertThat(overlap.collect()).containsOnly(1);

    Primitives.setParallelism(context, 3);
    CyclicBarrier meeting = new CyclicBarrier(3);
    assertThat(context.range(0, 3).map(n -> meeting.await()).collect()).containsOnly(0, 1, 2);
  }

  @Test
  void jobGroupIsCancelledAndOthersGoOn() {
    Rdd<Long> endless = context.range(0, 1, 1, 1).flatMap(n -> Stream.generate(() -> n).iterator());
    context.setJobGroup("report", "an endless count");
    CompletableFuture<Long> inGroup = endless.countAsync();
    context.clearJobGroup();
    CompletableFuture<Long> outside = endless.countAsync();

    context.cancelJobGroup("report");
    assertThatThrownBy(inGroup::join).isInstanceOf(CancellationException.class);
    assertThat(context.range(0, 5).count()).isEqualTo(5);
    assertThat(outside).isNotDone();

    context.cancelAllJobs();
    assertThatThrownBy(outside::join).isInstanceOf(CancellationException.class);
  }

  @Test
  void interruptingTheCallerCancelsItsJob() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(context.range(0, Long.MAX_VALUE)::count)
        .isInstanceOf(JobCancelledException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  @InOneJvm("Looks at its tasks' threads")
  void closingCancelsJobsAndEndsThreads() {
    Thread worker = context.range(0, 1).map(n -> Thread.currentThread()).first();
    CompletableFuture<Long> running = context.range(0, Long.MAX_VALUE).countAsync();
    context.close();
    assertThatThrownBy(running::join).isInstanceOf(CancellationException.class);
    assertThat(worker.isDaemon()).isTrue();
    assertThat(worker.isAlive()).isFalse();
    assertThatThrownBy(context.range(0, 1)::count).hasMessage("The context is closed");
  }

  @Test
  @InOneJvm("An RDD cannot be sent to a task at all")
  void actionInsideATaskIsRefusedNotDeadlocked() {
    Rdd<Long> inner = context.range(0, 3);
    assertThatThrownBy(context.range(0, 3).map(n -> inner.count())::count)
        .hasMessageContaining("An action cannot run inside a task");
  }
}
