package dev.paceline.rdd.internal.local;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.lineage.JobIds;
import dev.paceline.rdd.internal.lineage.JobOptions;
import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.storage.InputLostException;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskMetrics;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * The stages behind one action, and the rules by which the end of a task moves them on.
 *
 * <p>A job plans only the stages whose output is missing. If a task later finds an input gone, the
 * same planning brings it back, so eviction and damage need no path of their own. The scheduler's
 * lock guards everything but the outcome.
 */
final class Job {

  /** Inputs that vanish this often under one task are not coming back. */
  private static final int MAX_LOSSES = 16;

  private static final int MAX_FRESH_STARTS = 8;

  final int id = JobIds.next();
  final JobOptions options;
  final Policy policy;
  final Stores stores;
  final Events events;

  /** While set, the job's tasks are run by the thread that reads it, and no worker takes one. */
  volatile boolean keptByReader;

  /** Opens once the job has ended and its listeners know. */
  private final CountDownLatch announced = new CountDownLatch(1);

  private final long startNanos = System.nanoTime();
  private final Map<Node<?>, Stage> producers = new HashMap<>();
  private final List<Stage> stages = new ArrayList<>();
  private final Set<Stage> unblocked = new LinkedHashSet<>();
  private final List<Runnable> endHooks = new ArrayList<>();
  private volatile JobMetrics.Status status = JobMetrics.Status.RUNNING;
  private String endMessage = "";
  private @Nullable Throwable failure;
  private long endNanos;
  private int freshStarts;

  Job(JobOptions options, Policy policy, Stores stores, Events events) {
    this.options = options;
    this.policy = policy;
    this.stores = stores;
    this.events = events;
    this.keptByReader = options.small();
  }

  /** Runs {@code hook} under the scheduler's lock when the job ends, however it ends. */
  void onEnd(Runnable hook) {
    endHooks.add(hook);
  }

  void start(Stage result) {
    stores.dropStale(result.last);
    result.queueMissing();
    stages.add(result);
    plan(result);
    events.post(this::metrics, JobListener::onJobStart);
    if (result.isFinished()) {
      end(JobMetrics.Status.SUCCEEDED, false);
    }
  }

  /**
   * Does again all that it based on a node whose output has changed, which is not possible once
   * elements have been delivered. Stored output that does not stem from the node stays.
   */
  void startOverIfReading(InputLostException change, Attempt finder) {
    Stage result = stages.get(0);
    if (hasEnded() || !Lineage.parentsFirst(result.last, any -> true).contains(change.node())) {
      return;
    }
    if (result.hasDelivered() || ++freshStarts > MAX_FRESH_STARTS) {
      fail(finder, 1, change);
      return;
    }
    stages.forEach(Stage::reset);
    unblocked.clear();
    stores.dropStale(result.last);
    result.queueMissing();
    plan(result);
  }

  /** Makes {@code first} wait for every input that is missing, and those inputs for theirs. */
  private void plan(Stage first) {
    Deque<Stage> pending = new ArrayDeque<>(List.of(first));
    for (Stage stage = pending.poll(); stage != null; stage = pending.poll()) {
      for (Node<?> input : inputsOf(stage)) {
        Stage producer = await(stage, input);
        if (producer != null) {
          pending.add(producer);
        }
      }
      if (stage.awaited.isEmpty()) {
        unblocked.add(stage);
      }
    }
  }

  /** Finds the shuffles and broadcasts that a stage reads, and names its RDDs on the way. */
  private List<Node<?>> inputsOf(Stage stage) {
    boolean naming = stage.claimNaming();
    List<Node<?>> inputs = new ArrayList<>();
    Set<Node<?>> seen = new HashSet<>();
    Deque<Node<?>> pending = new ArrayDeque<>(List.of(stage.last));
    for (Node<?> node = pending.poll(); node != null; node = pending.poll()) {
      if (!seen.add(node)) {
        continue;
      }
      if (naming) {
        stage.rddNames.add(node.label());
      }
      if (node.storage() != null && stores.of(node).partitions().isComplete()) {
        continue;
      }
      Step<?> step = node.step();
      if (step.cutsStage()) {
        inputs.add(node);
      } else {
        inputs.addAll(step.broadcasts());
        pending.addAll(step.parents());
      }
    }
    return inputs;
  }

  /** Has {@code reader} wait for what is missing of {@code input}; returns a stage to plan. */
  private @Nullable Stage await(Stage reader, Node<?> input) {
    Stage producer = producers.computeIfAbsent(input, this::newProducer);
    if (producer == null) {
      return null;
    }
    boolean wasIdle = producer.isFinished();
    producer.queueMissing();
    if (producer.isFinished()) {
      return null;
    }
    if (reader.awaited.add(producer)) {
      producer.waiting.add(reader);
      reader.inputIds.add(producer.id);
    }
    return wasIdle ? producer : null;
  }

  private @Nullable Stage newProducer(Node<?> node) {
    Step<?> step = node.step();
    Stage stage;
    if (step instanceof Step.Shuffle<?, ?> shuffle) {
      stage = new ShuffleStage<>(this, node, shuffle);
    } else if (step instanceof Step.Broadcast<?, ?> broadcast) {
      stage = new BroadcastStage<>(this, node, broadcast);
    } else {
      return null;
    }
    NodeState state = stores.of(node);
    state.pin();
    onEnd(state::unpin);
    stages.add(stage);
    return stage;
  }

  /** Returns a stage that has a task to run now, or null. */
  @Nullable Stage stageWithWork() {
    for (Stage stage : unblocked) {
      if (stage.hasWork()) {
        return stage;
      }
    }
    return null;
  }

  @Nullable Attempt speculate() {
    return unblocked.stream()
        .map(Stage::speculate)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Takes note of how an attempt's turn on a thread ended. */
  void onOutcome(Attempt attempt, Attempt.Outcome outcome) {
    Stage stage = attempt.stage;
    Object result = outcome.result();
    Throwable thrown = outcome.failure();
    if (outcome.isPaused() && !attempt.isKilled()) {
      stage.paused(attempt);
      return;
    }
    stage.live.remove(attempt);
    if (result != null && (thrown != null || attempt.isKilled())) {
      events.later(() -> stage.discard(result));
    }
    if (attempt.isKilled()) {
      events.later(() -> attempt.closeResources(null));
      return;
    }
    TaskMetrics metrics = attempt.metrics();
    events.post(() -> attempt.describeEnd(metrics, thrown), JobListener::onTaskEnd);
    if (thrown != null) {
      onFailure(attempt, thrown);
    } else {
      onSuccess(attempt, requireNonNull(result), metrics);
    }
  }

  private void onSuccess(Attempt attempt, Object result, TaskMetrics metrics) {
    Stage stage = attempt.stage;
    if (stage.commit(attempt.index, result) && stage.isFirstSuccess(attempt.index)) {
      attempt.updates().commit();
    }
    stage.succeeded(attempt, metrics);
    if (!stage.isFinished()) {
      return;
    }
    events.post(stage::metrics, JobListener::onStageCompleted);
    unblocked.remove(stage);
    for (Stage reader : stage.waiting) {
      if (reader.awaited.remove(stage) && reader.awaited.isEmpty()) {
        unblocked.add(reader);
      }
    }
    stage.waiting.clear();
    if (stage.equals(stages.get(0))) {
      end(JobMetrics.Status.SUCCEEDED, false);
    }
  }

  private void onFailure(Attempt attempt, Throwable thrown) {
    Stage stage = attempt.stage;
    InputLostException loss = InputLostException.behind(thrown);
    int count = stage.failed(attempt.index, loss != null);
    if (loss != null && loss.isChanged()) {
      return; // The scheduler has every job start over that reads the node.
    }
    boolean hopeful =
        loss != null ? count < MAX_LOSSES : count < policy.maxAttempts() && !policy.isFinal(thrown);
    // A worker has a far larger stack than a reader may have.
    hopeful |= keptByReader && thrown instanceof StackOverflowError;
    if (!hopeful || !stage.rewind(attempt.index)) {
      fail(attempt, count, thrown);
      return;
    }
    stage.retry(attempt.index);
    if (loss != null) {
      Stage producer = await(stage, loss.node());
      if (producer != null) {
        plan(producer);
      }
    }
  }

  void fail(Attempt attempt, int tries, Throwable thrown) {
    Origin rdd = attempt.stage.last.origin();
    Origin culprit = attempt.blamedOr(rdd);
    fail(
        "Partition %d of %s failed %s%s: %s"
            .formatted(
                attempt.partitionId(),
                rdd,
                tries == 1 ? "once" : tries + " times",
                culprit.equals(rdd) ? "" : " in " + culprit,
                thrown),
        thrown);
  }

  void fail(String message, Throwable cause) {
    if (!hasEnded()) {
      failure = cause;
      endMessage = message;
      end(JobMetrics.Status.FAILED, false);
    }
  }

  void cancel(String reason, boolean interrupt) {
    if (!hasEnded()) {
      endMessage = "Job " + id + " was cancelled because " + reason;
      end(JobMetrics.Status.CANCELLED, interrupt);
    }
  }

  private void end(JobMetrics.Status outcome, boolean interrupt) {
    endNanos = System.nanoTime();
    status = outcome;
    unblocked.clear();
    stages.forEach(stage -> stage.stop(interrupt || options.interruptOnCancel()));
    endHooks.forEach(Runnable::run);
    events.post(this::metrics, JobListener::onJobEnd);
    events.later(announced::countDown);
  }

  boolean hasEnded() {
    return status != JobMetrics.Status.RUNNING;
  }

  boolean hasSucceeded() {
    return status == JobMetrics.Status.SUCCEEDED;
  }

  /**
   * Waits, without the lock, until the job has ended and its listeners know; throws if it failed.
   */
  void await(Scheduler scheduler) {
    try {
      announced.await();
    } catch (InterruptedException e) {
      scheduler.locked(() -> cancel("the thread that waited for it was interrupted", true));
      Thread.currentThread().interrupt();
    }
    throwIfUnsuccessful();
  }

  /** Throws from the caller's own thread, so that the stack trace shows the action. */
  void throwIfUnsuccessful() {
    if (status == JobMetrics.Status.FAILED) {
      throw new JobFailedException(endMessage, requireNonNull(failure));
    }
    if (status == JobMetrics.Status.CANCELLED) {
      throw new JobCancelledException(endMessage);
    }
  }

  JobMetrics metrics() {
    List<StageMetrics> reports = new ArrayList<>();
    for (Stage stage : producersFirst()) {
      StageMetrics report = stage.metrics();
      if (report.tasks() > 0) {
        reports.add(report);
      }
    }
    Duration elapsed = Duration.ofNanos((hasEnded() ? endNanos : System.nanoTime()) - startNanos);
    return new JobMetrics(
        id,
        options.description(),
        options.group(),
        options.pool(),
        status,
        endMessage.isEmpty() ? null : endMessage,
        elapsed,
        List.copyOf(reports));
  }

  private List<Stage> producersFirst() {
    // A node is younger than all that it reads. Two stages may end in the same node.
    List<Stage> ordered = new ArrayList<>(stages);
    Collections.reverse(ordered);
    ordered.sort(Comparator.comparingInt(stage -> stage.last.id()));
    return ordered;
  }
}
