package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Storage;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.storage.InputLostException;
import dev.paceline.rdd.metrics.TaskEnd;
import dev.paceline.rdd.metrics.TaskMetrics;
import dev.paceline.rdd.task.JobCancelledException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One try at one task. It opens the iterators of its stage, and owns whatever they acquire.
 *
 * <p>One thread at a time runs it; only {@link #kill} comes from others.
 */
final class Attempt extends Task {
  final Stage stage;
  final int index;
  final boolean speculative;
  final long startNanos = System.nanoTime();

  private final int number;
  private final Stores stores;

  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final List<ScratchFile> spillFiles = new ArrayList<>();
  private volatile boolean killed;
  private @Nullable Thread thread;
  private long runNanos;
  private long shuffledRows;
  private long shuffledBytes;
  private long spilledBytes;

  /** How a turn on a thread ended: with a result, a failure, or neither if it only paused. */
  record Outcome(@Nullable Object result, @Nullable Throwable failure) {

    boolean isPaused() {
      return result == null && failure == null;
    }
  }

  Attempt(Stage stage, int index, int number, boolean speculative) {
    this.stage = stage;
    this.index = index;
    this.number = number;
    this.speculative = speculative;
    this.stores = stage.job.stores;
  }

  /** Runs the task on this thread until it ends or pauses. Never throws. */
  Outcome run() {
    long begin = System.nanoTime();
    enter(Thread.currentThread());
    Object result = null;
    Throwable failure = null;
    try {
      checkCancelled();
      result = stage.run(this);
    } catch (Throwable e) {
      failure = e;
    }
    if (result != null || failure != null) {
      failure = closeResources(failure);
    }
    enter(null);
    if (!stage.job.keptByReader) {
      Thread.interrupted(); // An interrupt meant for this task must not reach the next.
    }
    runNanos += System.nanoTime() - begin;
    return new Outcome(result, failure);
  }

  private synchronized void enter(@Nullable Thread runner) {
    thread = runner;
    stores.countRunningTasks(runner == null ? -1 : 1);
    setCurrent(runner == null ? null : this);
  }

  /** Closes all that the task opened, and returns its first failure, earlier or new. */
  @Nullable Throwable closeResources(@Nullable Throwable earlier) {
    Throwable failure = earlier;
    for (AutoCloseable next = resources.poll(); next != null; next = resources.poll()) {
      try {
        next.close();
      } catch (Throwable e) {
        if (failure == null) {
          failure = e;
        } else if (!failure.equals(e)) {
          failure.addSuppressed(e);
        }
      }
    }
    return failure;
  }

  synchronized void kill(boolean interrupt) {
    killed = true;
    if (interrupt && thread != null && !stage.job.keptByReader) {
      thread.interrupt();
    }
  }

  boolean isKilled() {
    return killed;
  }

  /** Opens one partition of a node in this task's stage. */
  <T> Iterator<T> open(Node<T> node, int partition) {
    Storage storage = node.storage();
    return storage == null
        ? compute(node, partition)
        : stores
            .of(node)
            .partitions()
            .read(partition, storage, this, () -> compute(node, partition));
  }

  private <T> Iterator<T> compute(Node<T> node, int partition) {
    Step<T> step = node.step();
    try {
      if (step instanceof Step.Zip<T> zip) {
        List<Iterator<?>> inputs = new ArrayList<>(zip.parents().size());
        for (Node<?> parent : zip.parents()) {
          inputs.add(open(parent, partition));
        }
        return zip.body().apply(this, partition, inputs);
      } else if (step instanceof Step.Read<?, T> read) {
        return Iterators.guarded(read.open(this, partition), this, node.origin());
      } else if (step instanceof Step.Concat<T> concat) {
        List<Step.Concat.Piece<T>> pieces = concat.piecesOf(partition);
        return pieces.size() == 1
            ? open(pieces.get(0).parent(), pieces.get(0).partition())
            : Iterators.flatMap(
                pieces.iterator(), piece -> open(piece.parent(), piece.partition()), node.origin());
      } else if (step instanceof Step.Shuffle<?, T> shuffle) {
        return stores.of(node).shuffleOutput(shuffle).read(node, partition, this);
      }
      return Collections.singleton(valueOf(node)).iterator();
    } catch (Exception e) {
      throw node.origin().blame(e);
    }
  }

  @Override
  public <V> V valueOf(Node<V> broadcast) {
    NodeState.Built built = stores.of(broadcast).built();
    if (built == null) {
      throw new InputLostException(broadcast, null);
    }
    return Elements.cast(built.value());
  }

  @Override
  public Reservation newReservation() {
    MemoryBudget budget = stores.resources().budget();
    Reservation reservation = new Reservation(budget, stores::operatorCeiling, budget::tryReserve);
    addTaskCompletionListener(reservation);
    return reservation;
  }

  @Override
  public ScratchFile newSpillFile(String operator) {
    ScratchFile file = stores.resources().scratch().newFile(operator);
    spillFiles.add(file);
    addTaskCompletionListener(file::discard);
    return file;
  }

  @Override
  public Codecs codecs() {
    return stores.resources().codecs();
  }

  @Override
  public int partitionId() {
    return stage.partitionOf(index);
  }

  @Override
  public int attemptNumber() {
    return number;
  }

  @Override
  public int stageId() {
    return stage.id;
  }

  @Override
  public void checkCancelled() {
    if (killed) {
      throw new JobCancelledException("The task was cancelled");
    }
  }

  @Override
  public void addTaskCompletionListener(AutoCloseable resource) {
    resources.push(resource);
  }

  void recordShuffle(long rows, long bytes, long spilled) {
    shuffledRows = rows;
    shuffledBytes = bytes;
    spilledBytes = spilled;
  }

  TaskEnd describeEnd(TaskMetrics metrics, @Nullable Throwable failure) {
    return new TaskEnd(
        stage.job.id,
        stage.id,
        partitionId(),
        number,
        speculative,
        LocalBackend.EXECUTOR,
        Instant.now().minusNanos(System.nanoTime() - startNanos),
        metrics,
        failure);
  }

  TaskMetrics metrics() {
    long spilled = spilledBytes;
    for (ScratchFile file : spillFiles) {
      spilled += file.length();
    }
    return new TaskMetrics(
        Duration.ofNanos(runNanos), shuffledRows, shuffledBytes, shuffleReadBytes(), spilled);
  }
}
