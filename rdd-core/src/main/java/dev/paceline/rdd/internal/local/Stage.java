package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The tasks of one job that compute the partitions of one RDD, and where their output goes.
 *
 * <p>Only {@link #run} is called without the scheduler's lock.
 */
abstract class Stage {
  private static final AtomicInteger IDS = new AtomicInteger();
  private static final double SPECULATION_QUANTILE = 0.75;
  private static final double SPECULATION_MIN_NANOS = 100e6;

  final int id = IDS.getAndIncrement();
  final Job job;
  final Node<?> last;

  /** The unfinished stages whose output this one reads, and those that wait for this one. */
  final Set<Stage> awaited = new HashSet<>();

  final List<Stage> waiting = new ArrayList<>();
  final Set<Integer> inputIds = new TreeSet<>();
  final List<String> rddNames = new ArrayList<>();
  final List<Attempt> live = new ArrayList<>();

  private final StageMetrics.Kind kind;
  private final BitSet unfinished = new BitSet();
  private final BitSet queued = new BitSet();
  private final int[] attempts;
  private final int[] failures;
  private final int[] losses;
  private final long[] runNanos;
  private TaskMetrics totals = TaskMetrics.ZERO;
  private int tasks;
  private int finishedTasks;
  private int failedAttempts;
  private boolean named;
  private boolean started;
  private long startNanos;
  private long endNanos;

  Stage(Job job, StageMetrics.Kind kind, Node<?> last, int taskCount) {
    this.job = job;
    this.kind = kind;
    this.last = last;
    this.attempts = new int[taskCount];
    this.failures = new int[taskCount];
    this.losses = new int[taskCount];
    this.runNanos = new long[taskCount];
  }

  /** Does a task's work, and returns a result for {@link #commit}, or null to pause. */
  abstract @Nullable Object run(Attempt attempt) throws Exception;

  /** Takes the result of a task, and returns whether its accumulator additions count. */
  abstract boolean commit(int task, Object result);

  /** Frees a result that is not wanted after all. */
  void discard(Object result) {}

  /** Returns whether a task's output exists, be it from this job or another. */
  boolean hasOutput(int task) {
    return false;
  }

  /** Returns whether a task may start now. Tasks are asked in order, and a no ends the asking. */
  boolean mayStart(int task) {
    return true;
  }

  /** Undoes a failed attempt, and returns whether the task can start over. */
  boolean rewind(int task) {
    return true;
  }

  /** Keeps an attempt whose {@link #run} returned null, to hand it out again later. */
  void paused(Attempt attempt) {
    throw new IllegalStateException("A task of a " + kind + " stage cannot pause");
  }

  int partitionOf(int task) {
    return task;
  }

  /** Returns true on the first call, whose caller then fills in the names of the RDDs. */
  final boolean claimNaming() {
    boolean first = !named;
    named = true;
    return first;
  }

  /** Queues each task whose output is missing, unless it is under way. */
  final void queueMissing() {
    for (int task = 0; task < attempts.length; task++) {
      if (!unfinished.get(task) && !hasOutput(task)) {
        unfinished.set(task);
        queued.set(task);
        tasks++;
      }
    }
  }

  final boolean isFinished() {
    return unfinished.isEmpty();
  }

  final boolean isFinished(int task) {
    return !unfinished.get(task);
  }

  final int unfinishedTasks() {
    return unfinished.cardinality();
  }

  boolean hasWork() {
    int task = queued.nextSetBit(0);
    return task >= 0 && awaited.isEmpty() && mayStart(task);
  }

  /** Returns the next attempt to run. Only called while {@link #hasWork}. */
  Attempt nextAttempt() {
    int task = queued.nextSetBit(0);
    queued.clear(task);
    if (!started) {
      started = true;
      startNanos = System.nanoTime();
      job.events.post(this::metrics, JobListener::onStageSubmitted);
    }
    return launch(task, false);
  }

  private Attempt launch(int task, boolean speculative) {
    Attempt attempt = new Attempt(this, task, attempts[task]++, speculative);
    live.add(attempt);
    return attempt;
  }

  /** Starts a copy of a task that is far slower than most, once most have finished. */
  @Nullable Attempt speculate() {
    if (live.isEmpty() || finishedTasks < Math.max(1, (int) (tasks * SPECULATION_QUANTILE))) {
      return null;
    }
    long[] times = Arrays.stream(runNanos).filter(time -> time > 0).sorted().toArray();
    double patience =
        Math.max(
            SPECULATION_MIN_NANOS, times[times.length / 2] * job.policy.speculationMultiplier());
    for (Attempt attempt : live) {
      if (!attempt.isKilled()
          && awaited.isEmpty()
          && System.nanoTime() - attempt.startNanos > patience
          && attemptsAt(attempt.index).size() == 1) {
        return launch(attempt.index, true);
      }
    }
    return null;
  }

  private List<Attempt> attemptsAt(int task) {
    return live.stream().filter(other -> other.index == task && !other.isKilled()).toList();
  }

  final void succeeded(Attempt attempt, TaskMetrics metrics) {
    unfinished.clear(attempt.index);
    finishedTasks++;
    totals = totals.plus(metrics);
    runNanos[attempt.index] = Math.max(1, metrics.runTime().toNanos());
    endNanos = System.nanoTime();
    for (Attempt other : live) {
      if (other.index == attempt.index) {
        other.kill(true);
      }
    }
  }

  /** Counts a failure of the task's own, or the loss of an input, and returns how many so far. */
  final int failed(int task, boolean inputLost) {
    failedAttempts++;
    return inputLost ? ++losses[task] : ++failures[task];
  }

  /** Queues a task again, unless a copy of it is still running. */
  final void retry(int task) {
    if (attemptsAt(task).isEmpty()) {
      queued.set(task);
    }
  }

  /** Returns whether any element has left the stage for good. */
  boolean hasDelivered() {
    return false;
  }

  /**
   * Stops all tasks and forgets those that have finished, so that the stage can be planned anew.
   */
  void reset() {
    stop(false);
    tasks -= unfinishedTasks();
    unfinished.clear();
    queued.clear();
    awaited.clear();
    waiting.clear();
  }

  final boolean isFirstSuccess(int task) {
    return runNanos[task] == 0;
  }

  /** Stops all tasks, as the job has ended. */
  void stop(boolean interrupt) {
    if (!isFinished()) {
      endNanos = System.nanoTime();
    }
    live.forEach(attempt -> attempt.kill(interrupt));
  }

  final StageMetrics metrics() {
    long end = isFinished() || job.hasEnded() ? endNanos : System.nanoTime();
    Duration elapsed = Duration.ofNanos(started ? end - startNanos : 0);
    return new StageMetrics(
        job.id,
        id,
        kind,
        List.copyOf(rddNames),
        List.copyOf(inputIds),
        tasks,
        finishedTasks,
        failedAttempts,
        elapsed,
        totals);
  }
}
