package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.storage.LeasedMemory;
import dev.paceline.rdd.internal.storage.PartitionCache;
import dev.paceline.rdd.internal.storage.Resources;
import dev.paceline.rdd.internal.storage.ShuffleStore;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Everything that a local backend keeps between tasks, found by the node that it belongs to. */
final class Stores implements AutoCloseable {
  private final Resources resources;
  private final ShuffleStore shuffles;
  private final PartitionCache cache;
  private final LeasedMemory leases;
  private final AtomicInteger runningTasks = new AtomicInteger();
  private long changes;

  Stores(Resources resources) {
    this.resources = resources;
    // Added before the stores add themselves: garbage is the cheapest thing to give up.
    resources.budget().addCache(bytes -> sweep());
    this.shuffles = new ShuffleStore(resources);
    this.cache = new PartitionCache(resources);
    this.leases = new LeasedMemory(resources);
  }

  Resources resources() {
    return resources;
  }

  PartitionCache cache() {
    return cache;
  }

  LeasedMemory.Lease newLease() {
    return leases.newLease();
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

  /** Notes that a node's output came out differently. The caller holds the scheduler's lock. */
  void markChanged(Node<?> node) {
    of(node).markChanged(++changes);
  }

  /** Drops all in a lineage that stems from output that has since changed. Under the same lock. */
  void dropStale(Node<?> last) {
    if (changes == 0) {
      return;
    }
    Map<Node<?>, Long> changedAt = new HashMap<>();
    for (Node<?> node : Lineage.parentsFirst(last, any -> true)) {
      long inputs =
          Stream.concat(node.step().parents().stream(), node.step().broadcasts().stream())
              .mapToLong(input -> changedAt.getOrDefault(input, 0L))
              .max()
              .orElse(0);
      changedAt.put(node, of(node).dropIfStale(inputs));
    }
  }

  /** Frees the data of unreachable RDDs, and returns about how much memory that gave back. */
  long sweep() {
    long before = resources.budget().used();
    boolean found = shuffles.sweep();
    found |= cache.sweep();
    found |= leases.sweep();
    return found ? Math.max(0, before - resources.budget().used()) : 0;
  }

  @Override
  public void close() {
    shuffles.close();
    cache.close();
    leases.close();
  }
}
