package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.storage.BroadcastMemory;
import dev.paceline.rdd.internal.storage.PartitionCache;
import dev.paceline.rdd.internal.storage.Resources;
import dev.paceline.rdd.internal.storage.ShuffleStore;
import java.util.concurrent.atomic.AtomicInteger;

/** Everything that a local backend keeps between tasks, found by the node that it belongs to. */
final class Stores implements AutoCloseable {
  private final Resources resources;
  private final ShuffleStore shuffles;
  private final PartitionCache cache;
  private final BroadcastMemory broadcasts;
  private final AtomicInteger runningTasks = new AtomicInteger();

  Stores(Resources resources) {
    this.resources = resources;
    // Added before the stores add themselves: garbage is the cheapest thing to give up.
    resources.budget().addCache(bytes -> sweep());
    this.shuffles = new ShuffleStore(resources);
    this.cache = new PartitionCache(resources);
    this.broadcasts = new BroadcastMemory(resources);
  }

  Resources resources() {
    return resources;
  }

  PartitionCache cache() {
    return cache;
  }

  BroadcastMemory broadcasts() {
    return broadcasts;
  }

  void countRunningTasks(int change) {
    runningTasks.addAndGet(change);
  }

  /** Returns the most that one operator may hold: a task often has one feeding another. */
  long operatorCeiling() {
    return resources.budget().limit() / (2L * Math.max(1, runningTasks.get()));
  }

  NodeState of(Node<?> node) {
    return node.attachment(this, () -> new NodeState(node, shuffles, cache));
  }

  /** Frees the data of unreachable RDDs, and returns about how much memory that gave back. */
  long sweep() {
    long before = resources.budget().used();
    boolean found = shuffles.sweep();
    found |= cache.sweep();
    found |= broadcasts.sweep();
    return found ? Math.max(0, before - resources.budget().used()) : 0;
  }

  @Override
  public void close() {
    shuffles.close();
    cache.close();
    broadcasts.close();
  }
}
