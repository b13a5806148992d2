package dev.paceline.spark.internal.driver;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.lineage.JobIds;
import dev.paceline.rdd.internal.lineage.JobOptions;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import dev.paceline.spark.internal.executor.Delivery;
import dev.paceline.spark.internal.executor.ExecutorTask;
import dev.paceline.spark.internal.executor.TaskFailure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of our jobs: the runs that it has started on Spark, its metrics, and how it ended.
 *
 * <p>Spark retries tasks, but knows neither which exceptions are final nor each context's limit, so
 * the job watches the failures and gives up by itself. Thread-safe.
 */
final class ClusterJob {
  final int id = JobIds.next();
  final JobOptions options;

  private final Application application;
  private final Policy policy;
  private final Wire wire;
  private final Listeners listeners;
  private final long startNanos = System.nanoTime();

  /** Opens once the job has ended and its listeners know. */
  private final CountDownLatch announced = new CountDownLatch(1);

  private final List<SparkRun> runs = new ArrayList<>();
  private final List<Runnable> endHooks = new ArrayList<>();
  private final Map<Integer, Segment> shuffleWriters = new HashMap<>();
  private final Map<Integer, Integer> stagesOfBroadcasts = new HashMap<>();
  private final Map<Integer, StageProgress> stages = new LinkedHashMap<>();
  private JobMetrics.Status status = JobMetrics.Status.RUNNING;
  private @Nullable String reason;
  private @Nullable Throwable failure;
  private long endNanos;

  ClusterJob(
      Application application, Policy policy, Wire wire, Listeners listeners, JobOptions options) {
    this.application = application;
    this.policy = policy;
    this.wire = wire;
    this.listeners = listeners;
    this.options = options;
  }

  synchronized void begin() {
    listeners.post(this::metrics, JobListener::onJobStart);
    Cancellation cancellation = options.cancellation();
    if (cancellation != null) {
      Runnable callback = () -> cancel("its caller asked for that", cancellation.interruptsTasks());
      onEnd(() -> cancellation.removeCallback(callback));
      cancellation.addCallback(callback);
    }
  }

  /** Runs {@code hook} when the job ends, however it ends, or now if it has. */
  synchronized void onEnd(Runnable hook) {
    if (hasEnded()) {
      hook.run();
    } else {
      endHooks.add(hook);
    }
  }

  synchronized void expect(NodeState.Shuffle shuffle) {
    shuffleWriters.put(shuffle.id(), shuffle.writer());
  }

  /** Starts a {@link SparkRun}, unless the job has ended. */
  synchronized CompletableFuture<Boolean> run(
      Segment last,
      @Nullable Node<?> broadcast,
      int[] partitions,
      BiConsumer<Integer, Delivery> receiver) {
    if (hasEnded()) {
      return new CompletableFuture<>();
    }
    SparkRun run = new SparkRun(application, this, last, broadcast);
    runs.add(run);
    return InSpark.get(() -> run.start(partitions, receiver));
  }

  Properties sparkProperties() {
    Properties properties = new Properties();
    properties.setProperty(ExecutorTask.JOB_ID, Integer.toString(id));
    properties.setProperty(JobRunner.POOL, application.pools.of(policy, options.pool()));
    properties.setProperty(JobRunner.DESCRIPTION, options.description());
    properties.setProperty(JobRunner.INTERRUPT, Boolean.toString(options.interruptOnCancel()));
    if (options.group() != null) {
      properties.setProperty(JobRunner.GROUP, options.group());
    }
    return properties;
  }

  synchronized void shuffleSubmitted(int stageId, int shuffleId, List<Integer> parents, int tasks) {
    Segment writer = shuffleWriters.get(shuffleId);
    if (writer != null) {
      submitted(stageId, StageMetrics.Kind.SHUFFLE, writer, parents, tasks);
    }
  }

  synchronized void lastStageSubmitted(
      int stageId, Segment last, @Nullable Node<?> broadcast, List<Integer> parents, int tasks) {
    if (broadcast == null) {
      submitted(stageId, StageMetrics.Kind.RESULT, last, parents, tasks);
    } else {
      stagesOfBroadcasts.put(broadcast.id(), stageId);
      submitted(stageId, StageMetrics.Kind.BROADCAST, last.feeding(broadcast), parents, tasks);
    }
  }

  private void submitted(
      int stageId, StageMetrics.Kind kind, Segment segment, List<Integer> parents, int tasks) {
    if (hasEnded() || stages.containsKey(stageId)) {
      return;
    }
    List<Integer> inputs =
        Stream.concat(parents.stream(), segment.broadcasts().stream().map(stagesOfBroadcasts::get))
            .filter(stages::containsKey)
            .sorted()
            .toList();
    StageProgress stage = new StageProgress(id, stageId, kind, segment, inputs, tasks);
    stages.put(stageId, stage);
    listeners.post(stage::metrics, JobListener::onStageSubmitted);
  }

  synchronized void stageCompleted(int stageId) {
    StageProgress stage = stages.get(stageId);
    if (stage != null && !hasEnded()) {
      stage.stopClock();
      listeners.post(stage::metrics, JobListener::onStageCompleted);
    }
  }

  /** What was thrown is null unless the task's own code failed. */
  synchronized void taskEnded(TaskEnd task, @Nullable TaskFailure thrown) {
    StageProgress stage = stages.get(task.stageId());
    if (stage == null || hasEnded()) {
      return;
    }
    listeners.post(() -> task, JobListener::onTaskEnd);
    Throwable cause = task.failure();
    if (cause == null) {
      stage.succeeded(task.partition(), task.metrics());
    } else if (thrown == null) {
      stage.lost();
    } else {
      int tries = stage.failed(task.partition());
      if (tries >= Math.min(policy.maxAttempts(), application.maxAttempts())
          || policy.isFinal(cause)) {
        fail(thrown.describe(task.partition(), stage.origin, tries), cause);
      }
    }
  }

  Throwable causeOf(TaskFailure thrown) {
    return thrown.thrown(wire);
  }

  void succeed() {
    end(JobMetrics.Status.SUCCEEDED, null, null, false);
  }

  void fail(Throwable cause) {
    fail(Application.firstLine(cause), cause);
  }

  void fail(String message, Throwable cause) {
    end(JobMetrics.Status.FAILED, message, cause, false);
  }

  void cancel(String because, boolean interrupt) {
    String message = "Job " + id + " was cancelled because " + because;
    end(JobMetrics.Status.CANCELLED, message, null, interrupt);
  }

  private synchronized void end(
      JobMetrics.Status outcome,
      @Nullable String message,
      @Nullable Throwable cause,
      boolean interrupt) {
    if (hasEnded()) {
      return;
    }
    status = outcome;
    reason = message;
    failure = cause;
    endNanos = System.nanoTime();
    List<StageProgress> running =
        stages.values().stream().filter(StageProgress::isRunning).toList();
    running.forEach(StageProgress::stopClock);
    if (outcome != JobMetrics.Status.SUCCEEDED) {
      List<SparkRun> started = List.copyOf(runs);
      InSpark.cleanUp(
          () -> {
            // Spark decides by a job's properties whether to interrupt, but we only know now.
            for (StageProgress stage : interrupt ? running : List.<StageProgress>of()) {
              application.spark.taskScheduler().killAllTaskAttempts(stage.id, true, "cancelled");
            }
            started.forEach(SparkRun::cancel);
          });
    }
    endHooks.forEach(Runnable::run);
    listeners.post(this::metrics, JobListener::onJobEnd);
    listeners.afterEvents(announced::countDown);
  }

  synchronized boolean hasEnded() {
    return status != JobMetrics.Status.RUNNING;
  }

  /** Waits until the job has ended and its listeners know; throws if it did not succeed. */
  void await() {
    try {
      announced.await();
    } catch (InterruptedException e) {
      cancel("the thread that waited for it was interrupted", true);
      Thread.currentThread().interrupt();
    }
    throwIfUnsuccessful();
  }

  /** Throws from the caller's own thread, so that the stack trace shows the action. */
  synchronized void throwIfUnsuccessful() {
    if (status == JobMetrics.Status.FAILED) {
      throw new JobFailedException(requireNonNull(reason), requireNonNull(failure));
    } else if (status == JobMetrics.Status.CANCELLED) {
      throw new JobCancelledException(requireNonNull(reason));
    }
  }

  synchronized Duration elapsed() {
    return Duration.ofNanos((hasEnded() ? endNanos : System.nanoTime()) - startNanos);
  }

  synchronized JobMetrics metrics() {
    return new JobMetrics(
        id,
        options.description(),
        options.group(),
        options.pool(),
        status,
        reason,
        elapsed(),
        stages.values().stream().map(StageProgress::metrics).toList());
  }
}
