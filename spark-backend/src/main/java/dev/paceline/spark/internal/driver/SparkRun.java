package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.remote.ClusterException;
import dev.paceline.rdd.metrics.TaskEnd;
import dev.paceline.rdd.metrics.TaskMetrics;
import dev.paceline.spark.internal.executor.Delivery;
import dev.paceline.spark.internal.executor.FragmentRdd;
import dev.paceline.spark.internal.executor.TakeDelivery;
import dev.paceline.spark.internal.executor.TaskFailure;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.TaskEndReason;
import org.apache.spark.TaskFailedReason;
import org.apache.spark.TaskKilled;
import org.apache.spark.scheduler.JobWaiter;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.scheduler.TaskInfo;
import org.apache.spark.util.CallSite;
import org.jspecify.annotations.Nullable;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * One of Spark's jobs, run for one of ours: to collect a broadcast's input, or for the result. It
 * turns Spark's events into ours.
 */
final class SparkRun {
  /** How long a run that has ended waits for its last event, in case Spark has dropped that. */
  private static final long EVENT_PATIENCE_SECONDS = 10;

  private final String id = UUID.randomUUID().toString();
  private final Application application;
  private final ClusterJob job;
  private final Segment last;
  private final @Nullable Node<?> broadcast;
  private final CompletableFuture<Boolean> lastEvent = new CompletableFuture<>();
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private volatile @Nullable JobWaiter<Object> waiter;

  /** The broadcast is null for the run that gives the job's result. */
  SparkRun(Application application, ClusterJob job, Segment last, @Nullable Node<?> broadcast) {
    this.application = application;
    this.job = job;
    this.last = last;
    this.broadcast = broadcast;
  }

  /**
   * Submits the run. The future completes after its last event, and only if it has succeeded.
   *
   * @param receiver takes each delivery with its index among the partitions, on Spark's scheduler
   */
  CompletableFuture<Boolean> start(int[] partitions, BiConsumer<Integer, Delivery> receiver) {
    if (partitions.length == 0) {
      return CompletableFuture.completedFuture(true);
    }
    Properties properties = job.sparkProperties();
    properties.setProperty(ClusterEvents.RUN_ID, id);
    String site = last.origin().toString();
    application.events.runs.put(id, this);
    // SparkContext.submitJob would take the properties from this thread, and serialize the function
    // once more to check it.
    JobWaiter<Object> submitted =
        application
            .spark
            .dagScheduler()
            .submitJob(
                last.rdd(),
                new TakeDelivery(),
                FragmentRdd.seqOf(IntStream.of(partitions).<Object>mapToObj(i -> i).toList()),
                new CallSite(site, site),
                (index, delivery) -> {
                  receiver.accept((Integer) index, (Delivery) delivery);
                  return BoxedUnit.UNIT;
                },
                properties);
    waiter = submitted;
    submitted
        .completionFuture()
        .onComplete(
            outcome ->
                lastEvent
                    .completeOnTimeout(true, EVENT_PATIENCE_SECONDS, TimeUnit.SECONDS)
                    .thenRun(() -> end(outcome.isSuccess() ? null : outcome.failed().get())),
            ExecutionContext.parasitic$.MODULE$);
    return done;
  }

  private void end(@Nullable Throwable failure) {
    application.events.runs.remove(id);
    if (failure == null) {
      done.complete(true);
    } else if (failure.getCause() instanceof TaskFailure thrown) {
      job.fail(Application.firstLine(failure), job.causeOf(thrown));
    } else {
      job.fail(
          application
              .trouble(Duration.ZERO)
              .orElse(
                  new ClusterException(
                      "Spark gave up: " + Application.firstLine(failure), failure)));
    }
  }

  void cancel() {
    JobWaiter<Object> submitted = waiter;
    if (submitted != null && !submitted.jobFinished()) {
      submitted.cancel();
    }
  }

  void onLastEvent() {
    lastEvent.complete(true);
  }

  void onStageSubmitted(StageInfo stage) {
    List<Integer> parents =
        CollectionConverters.asJava(stage.parentIds()).stream().map(Integer.class::cast).toList();
    if (stage.shuffleDepId().isDefined()) {
      job.shuffleSubmitted(
          stage.stageId(), (Integer) stage.shuffleDepId().get(), parents, stage.numTasks());
    } else {
      job.lastStageSubmitted(stage.stageId(), last, broadcast, parents, stage.numTasks());
    }
  }

  void onStageCompleted(StageInfo stage) {
    if (stage.failureReason().isEmpty()) {
      job.stageCompleted(stage.stageId());
    }
  }

  void onTaskEnd(SparkListenerTaskEnd event) {
    TaskEndReason reason = event.reason();
    if (reason instanceof TaskKilled) {
      return;
    }
    TaskFailure thrown =
        reason instanceof ExceptionFailure exception
                && exception.exception().isDefined()
                && exception.exception().get() instanceof TaskFailure ours
            ? ours
            : null;
    Throwable failure = thrown == null ? null : job.causeOf(thrown);
    if (failure == null && reason instanceof TaskFailedReason lost) {
      failure = new ClusterException(lost.toErrorString().lines().findFirst().orElse(""));
    }
    TaskInfo task = event.taskInfo();
    job.taskEnded(
        new TaskEnd(
            job.id,
            event.stageId(),
            task.partitionId(),
            task.attemptNumber(),
            task.speculative(),
            task.executorId(),
            Instant.ofEpochMilli(task.launchTime()),
            metricsOf(event.taskMetrics()),
            failure),
        thrown);
  }

  private static TaskMetrics metricsOf(org.apache.spark.executor.@Nullable TaskMetrics task) {
    return task == null
        ? TaskMetrics.ZERO
        : new TaskMetrics(
            Duration.ofMillis(task.executorRunTime()),
            task.shuffleWriteMetrics().recordsWritten(),
            task.shuffleWriteMetrics().bytesWritten(),
            task.shuffleReadMetrics().totalBytesRead(),
            task.diskBytesSpilled());
  }
}
