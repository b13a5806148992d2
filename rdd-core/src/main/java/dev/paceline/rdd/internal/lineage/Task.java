package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.task.TaskContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a backend gives the operators that run in its tasks. Used by one thread at a time. */
public abstract class Task extends TaskContext {
  private Updates updates = new Updates();
  private @Nullable Throwable blamedFailure;
  private @Nullable Origin blamedOrigin;
  private long shuffleReadBytes;

  /** Returns the value of a broadcast that the running step declared. */
  public abstract <V> V valueOf(Node<V> broadcast);

  /** Returns an empty share of the memory budget, which ends with the task at the latest. */
  public abstract Reservation newReservation();

  /**
   * Starts a file for spilling, which is deleted with the task.
   *
   * @param operator what an error calls the writer, such as "the hash join"
   */
  public abstract ScratchFile newSpillFile(String operator);

  public abstract Codecs codecs();

  /** Describes the cluster's executor that runs this thread's task, if one does. */
  public static Optional<String> remoteExecutor() {
    return TaskContext.get() instanceof Task task ? task.executor() : Optional.empty();
  }

  /** Empty for a task that runs in the process that asked for it. */
  protected Optional<String> executor() {
    return Optional.empty();
  }

  public final void countShuffleRead(long bytes) {
    shuffleReadBytes += bytes;
  }

  public final long shuffleReadBytes() {
    return shuffleReadBytes;
  }

  /** Returns where additions to accumulators go for now. */
  public final Updates updates() {
    return updates;
  }

  /** Sends further additions to {@code next}, and returns where they went before. */
  public final Updates redirectUpdates(Updates next) {
    Updates previous = updates;
    updates = next;
    return previous;
  }

  @SuppressWarnings("ReferenceEquality") // The same exception, on its way up through the steps.
  final void blame(Origin origin, Throwable failure) {
    if (failure != blamedFailure) {
      blamedFailure = failure;
      blamedOrigin = origin;
    }
  }

  /** Returns the origin of the step whose function last threw, or else {@code otherwise}. */
  public final Origin blamedOr(Origin otherwise) {
    return blamedOrigin == null ? otherwise : blamedOrigin;
  }
}
