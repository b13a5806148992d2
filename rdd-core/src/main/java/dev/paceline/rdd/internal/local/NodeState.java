package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.storage.LeasedMemory;
import dev.paceline.rdd.internal.storage.PartitionCache;
import dev.paceline.rdd.internal.storage.ShuffleStore;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What a local backend has computed for one node. It lives and dies with the node. Thread-safe. */
final class NodeState {
  /** A broadcast's value, which may itself be null. */
  record Built(@Nullable Object value, LeasedMemory.Lease memory) {}

  private final Node<?> node;
  private final ShuffleStore shuffles;
  private final PartitionCache cache;
  private final BitSet countedTasks = new BitSet();
  private ShuffleStore.@Nullable Output shuffleOutput;
  private PartitionCache.@Nullable Partitions partitions;
  private volatile @Nullable Built built;
  private int readers;
  private boolean releaseWanted;
  private long changedAt;
  private long validSince;

  NodeState(Node<?> node, ShuffleStore shuffles, PartitionCache cache) {
    this.node = node;
    this.shuffles = shuffles;
    this.cache = cache;
  }

  synchronized ShuffleStore.Output shuffleOutput(Step.Shuffle<?, ?> step) {
    if (shuffleOutput == null) {
      shuffleOutput = shuffles.newOutput(step);
    }
    return shuffleOutput;
  }

  synchronized PartitionCache.Partitions partitions() {
    if (partitions == null) {
      partitions = cache.newPartitions(node);
    }
    return partitions;
  }

  synchronized void unpersist() {
    if (partitions != null) {
      partitions.clear();
    }
  }

  @Nullable Built built() {
    return built;
  }

  /** Keeps the first value to arrive, so that all readers see the same. */
  synchronized void offer(Built value) {
    if (built == null) {
      built = value;
    } else {
      value.memory().close();
    }
  }

  /** Returns true the first time that a task feeds this node, when its additions count. */
  synchronized boolean countOnce(int task) {
    boolean first = !countedTasks.get(task);
    countedTasks.set(task);
    return first;
  }

  /** Holds off {@link #release} while a job runs. */
  synchronized void pin() {
    readers++;
  }

  synchronized void unpin() {
    if (--readers == 0 && releaseWanted) {
      release();
    }
  }

  /** Frees the shuffle output or broadcast value, as soon as no job has it pinned. */
  synchronized void release() {
    releaseWanted = readers > 0;
    if (!releaseWanted) {
      countedTasks.clear();
      dropOutput();
    }
  }

  /** Notes that the node's output came out differently, as the given change of its backend. */
  synchronized void markChanged(long change) {
    changedAt = change;
  }

  /**
   * Drops all that the node has computed before a change to itself or to what it reads.
   *
   * @param inputsChangedAt the last change to any of its ancestors
   * @return the last change to it or to them
   */
  synchronized long dropIfStale(long inputsChangedAt) {
    long latest = Math.max(changedAt, inputsChangedAt);
    if (latest > validSince) {
      validSince = latest;
      dropOutput();
      if (partitions != null) {
        partitions.invalidate();
      }
    }
    return latest;
  }

  private void dropOutput() {
    Built freed = built;
    if (freed != null) {
      freed.memory().close();
    }
    built = null;
    if (shuffleOutput != null) {
      shuffleOutput.clear();
    }
  }
}
