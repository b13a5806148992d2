package dev.paceline.rdd.internal.local;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.memory.SizeSampler;
import dev.paceline.rdd.internal.storage.LeasedMemory;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.task.JobCancelledException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * The last stage of a job whose elements are read as they come.
 *
 * <p>Only a window of partitions from the one being read may start, and each has a buffer that is
 * bounded and counts against the budget. A task whose buffer is full pauses: it keeps its iterator
 * and gives up its thread, so a reader that stalls costs other jobs nothing. A task is retried only
 * if none of its elements has been read, as nothing promises that a second run gives them in the
 * same order.
 */
final class StreamStage<T> extends Stage {

  /** A partition in the window. */
  private static final class Lane<T> {
    final Deque<Waiting<T>> buffer = new ArrayDeque<>();
    final SizeSampler sizes = new SizeSampler(/* countsSharedOnce= */ true);
    final LeasedMemory.Lease memory;
    @Nullable Iterator<T> elements;
    @Nullable Attempt paused;
    boolean touched;
    boolean overdrawn;

    Lane(LeasedMemory.Lease memory) {
      this.memory = memory;
    }
  }

  private record Waiting<T>(@Nullable T element, long bytes) {}

  private final Scheduler scheduler;
  private final Node<T> node;
  private final int window;
  private final int capacity;
  private final Condition progress;
  private final SortedMap<Integer, Lane<T>> lanes = new TreeMap<>();
  private int head;
  private boolean closed;
  private boolean delivered;

  StreamStage(Scheduler scheduler, Job job, Node<T> node, int window, int capacity) {
    super(job, StageMetrics.Kind.RESULT, node, node.numPartitions());
    this.scheduler = scheduler;
    this.node = node;
    this.window = window;
    this.capacity = capacity;
    this.progress = scheduler.newCondition();
  }

  private Lane<T> lane(int partition) {
    return lanes.computeIfAbsent(partition, unused -> new Lane<>(job.stores.newLease()));
  }

  @Override
  boolean mayStart(int task) {
    return task < head + window;
  }

  @Override
  boolean hasWork() {
    return resumable() != null || super.hasWork();
  }

  @Override
  Attempt nextAttempt() {
    Lane<T> lane = resumable();
    if (lane == null) {
      return super.nextAttempt();
    }
    Attempt attempt = requireNonNull(lane.paused);
    lane.paused = null;
    return attempt;
  }

  private @Nullable Lane<T> resumable() {
    for (Lane<T> lane : lanes.values()) {
      if (lane.paused != null && lane.buffer.size() <= (lane.overdrawn ? 0 : capacity / 2)) {
        return lane;
      }
    }
    return null;
  }

  @Override
  @Nullable Attempt speculate() {
    return null;
  }

  @Override
  @Nullable Object run(Attempt attempt) {
    Lane<T> lane =
        scheduler.lockedGet(
            () -> {
              attempt.checkCancelled();
              return lane(attempt.index);
            });
    // Like the rows that a task works on, the first element is not worth measuring.
    boolean first = lane.elements == null;
    if (lane.elements == null) {
      lane.elements = attempt.open(node, attempt.index);
    }
    for (Iterator<T> elements = lane.elements; elements.hasNext(); first = false) {
      T next = elements.next();
      Waiting<T> element = new Waiting<>(next, first ? 0 : lane.sizes.sizeOf(next));
      boolean fits = first || lane.memory.overdraw(element.bytes());
      if (!scheduler.lockedGet(() -> offer(attempt, lane, element, fits))) {
        return null;
      }
    }
    lane.elements = null;
    return lane;
  }

  /** Buffers an element, and returns whether there is room for another. */
  private boolean offer(Attempt attempt, Lane<T> lane, Waiting<T> element, boolean fits) {
    attempt.checkCancelled();
    lane.buffer.add(element);
    if (attempt.index == head) {
      progress.signal();
    }
    lane.overdrawn = !fits;
    return fits && lane.buffer.size() < capacity;
  }

  @Override
  void paused(Attempt attempt) {
    lane(attempt.index).paused = attempt;
  }

  @Override
  boolean commit(int task, Object result) {
    if (task == head) {
      progress.signal();
    }
    return true;
  }

  @Override
  boolean rewind(int task) {
    if (lane(task).touched) {
      return false;
    }
    dropLane(task);
    return true;
  }

  @Override
  boolean hasDelivered() {
    return delivered;
  }

  @Override
  void reset() {
    super.reset();
    head = 0;
  }

  private void dropLane(int partition) {
    requireNonNull(lanes.remove(partition)).memory.close();
  }

  private void dropLanes() {
    lanes.values().forEach(lane -> lane.memory.close());
    lanes.clear();
  }

  @Override
  void stop(boolean interrupt) {
    super.stop(interrupt);
    for (Lane<T> lane : lanes.values()) {
      Attempt paused = lane.paused;
      if (paused != null) {
        live.remove(paused);
        job.events.later(() -> paused.closeResources(null));
      }
    }
    if (!isFinished()) {
      dropLanes();
    }
    progress.signalAll();
  }

  /** Waits for an element, and returns false if the job has ended without another. */
  private boolean awaitElement() {
    while (!job.hasEnded() || job.hasSucceeded()) {
      if (head == node.numPartitions()) {
        return false;
      }
      Cancellation cancellation = job.options.cancellation();
      if (closed || (cancellation != null && cancellation.isCancelled())) {
        throw new JobCancelledException("Job " + job.id + " was cancelled");
      }
      if (!lane(head).buffer.isEmpty()) {
        // Once an element has been promised, it cannot be taken back.
        lane(head).touched = true;
        delivered = true;
        return true;
      }
      if (isFinished(head)) {
        dropLane(head++);
        continue;
      }
      scheduler.wakeWorker();
      try {
        progress.await();
      } catch (InterruptedException e) {
        job.cancel("the thread that read it was interrupted", true);
        Thread.currentThread().interrupt();
      }
    }
    return false;
  }

  private Waiting<T> take() {
    if (!awaitElement()) {
      job.throwIfUnsuccessful();
      throw new NoSuchElementException();
    }
    Lane<T> lane = lane(head);
    Waiting<T> first = lane.buffer.remove();
    lane.memory.shrink(first.bytes());
    return first;
  }

  ResultStream<T> reader() {
    return new ResultStream<>() {
      @Override
      public boolean hasNext() {
        scheduler.runKept(job);
        if (scheduler.lockedGet(StreamStage.this::awaitElement)) {
          return true;
        }
        job.await(scheduler);
        return false;
      }

      @Override
      public T next() {
        scheduler.runKept(job);
        return Elements.cast(scheduler.lockedGet(StreamStage.this::take).element());
      }

      @Override
      public void cancel() {
        scheduler.locked(
            () -> {
              job.cancel("its reader asked for that", false);
              closed = true;
              dropLanes();
            });
      }

      @Override
      public JobMetrics metrics() {
        return scheduler.lockedGet(job::metrics);
      }
    };
  }
}
