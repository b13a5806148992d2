package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.ChunkIterator;
import dev.paceline.rdd.internal.io.DataLostException;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.io.SpillFailedException;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Storage;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.Evictable;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.metrics.StorageInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the computed partitions of persisted RDDs so that later tasks can skip their lineage.
 *
 * <p>The least recently used go first, to disk if their level allows it. A miss costs a
 * recomputation and never changes an answer. An RDD does not evict its own partitions, or a scan of
 * one that is too large would always evict what it needs next. Thread-safe: when two tasks want the
 * same missing partition, one computes it and the other waits.
 */
public final class PartitionCache implements Evictable, AutoCloseable {
  private static final long WAIT_MILLIS = 20;

  private final Resources resources;
  private final Registry<Partitions> rdds = new Registry<>();
  private final AtomicLong clock = new AtomicLong();

  public PartitionCache(Resources resources) {
    this.resources = resources;
    resources.budget().addCache(this);
  }

  /** Makes room for the partitions of a node, which are freed once the result is unreachable. */
  public Partitions newPartitions(Node<?> node) {
    return new Partitions(node);
  }

  /** Frees the partitions of unreachable RDDs, and returns whether there were any. */
  public boolean sweep() {
    return rdds.sweep();
  }

  public List<StorageInfo> report() {
    return rdds.alive().stream()
        .map(Partitions::report)
        .filter(info -> info.numCachedPartitions() > 0)
        .toList();
  }

  @Override
  public long evict(long bytes) {
    return evict(bytes, null);
  }

  private long evict(long bytes, @Nullable Partitions spared) {
    record Candidate(Partitions owner, int partition, long lastUse) {}
    List<Candidate> candidates = new ArrayList<>();
    for (Partitions rdd : rdds.alive()) {
      for (int i = 0; rdd != spared && i < rdd.blocks.length(); i++) {
        Block block = rdd.blocks.get(i);
        if (block != null && block.memoryBytes() > 0) {
          candidates.add(new Candidate(rdd, i, rdd.lastUse.get(i)));
        }
      }
    }
    candidates.sort(Comparator.comparingLong(Candidate::lastUse));
    long freed = 0;
    for (int i = 0; i < candidates.size() && freed < bytes; i++) {
      freed += candidates.get(i).owner.evict(candidates.get(i).partition);
    }
    return freed;
  }

  @Override
  public void close() {
    rdds.freeAll();
  }

  /** The stored partitions of one RDD. */
  public final class Partitions {
    private final Node<?> node;
    private final AtomicReferenceArray<@Nullable Block> blocks;
    private final AtomicLongArray lastUse;
    private final Footprint footprint = new Footprint(resources);
    private final BitSet computing = new BitSet();
    private final BitSet counted = new BitSet();
    private final Map<Integer, Signature> lostBlocks = new ConcurrentHashMap<>();

    /** Goes up when all is cleared, so that a task that began before cannot store its partition. */
    private int generation;

    private Partitions(Node<?> node) {
      this.node = node;
      this.blocks = new AtomicReferenceArray<>(node.numPartitions());
      this.lastUse = new AtomicLongArray(node.numPartitions());
    }

    public boolean isComplete() {
      return IntStream.range(0, blocks.length()).allMatch(i -> blocks.get(i) != null);
    }

    /** Reads a partition, which {@code compute} supplies if it is not stored. */
    public <T> Iterator<T> read(
        int partition, Storage storage, Task task, Supplier<Iterator<T>> compute) {
      Block block = awaitOrClaim(partition, task);
      if (block != null) {
        return iterate(partition, block, task);
      }
      int startedIn = generation();
      try {
        CacheWriter<T> writer =
            new CacheWriter<>(storage, resources, this::reserve, task, node.label());
        block = writer.write(compute);
        if (block == null) {
          return writer.unstored(() -> countOnce(partition));
        }
        Signature lost = lostBlocks.get(partition);
        if (lost != null && !lost.matches(block, resources.codec())) {
          block.discard(resources);
          block = null;
          throw InputLostException.changed(node);
        }
        // The additions belong to the partition: this task may yet fail, and its retry hit.
        if (countOnce(partition)) {
          writer.updates().commit();
        }
        return iterate(partition, block, task);
      } finally {
        publish(partition, block, startedIn);
      }
    }

    private synchronized @Nullable Block awaitOrClaim(int partition, Task task) {
      while (blocks.get(partition) == null && computing.get(partition)) {
        task.checkCancelled();
        try {
          wait(WAIT_MILLIS);
        } catch (InterruptedException e) {
          throw node.origin().blame(e);
        }
      }
      Block block = blocks.get(partition);
      if (block == null) {
        computing.set(partition);
      }
      return block;
    }

    private synchronized void publish(int partition, @Nullable Block block, int startedIn) {
      computing.clear(partition);
      notifyAll();
      if (block != null) {
        rdds.add(this, footprint);
        footprint.add(block.memoryBytes(), block.files());
        blocks.set(partition, block);
        if (node.storage() == null || startedIn != generation) {
          drop(partition, block);
        }
      }
    }

    private synchronized int generation() {
      return generation;
    }

    private synchronized boolean countOnce(int partition) {
      boolean first = !counted.get(partition);
      counted.set(partition);
      return first;
    }

    private boolean reserve(long bytes) {
      MemoryBudget budget = resources.budget();
      while (!budget.tryReserveFree(bytes)) {
        if (PartitionCache.this.evict(Math.max(1, bytes - budget.free()), this) == 0) {
          return budget.tryReserve(bytes, PartitionCache.this);
        }
      }
      return true;
    }

    private <T> Iterator<T> iterate(int partition, Block block, Task task) {
      lastUse.set(partition, clock.incrementAndGet());
      Iterator<ElementChunk> chunks = block.sections().get(0).iterator();
      return new ChunkIterator<>(
          task,
          () -> {
            try {
              return chunks.hasNext() ? chunks.next().elements(resources.codec()) : null;
            } catch (DataLostException e) {
              lose(partition, block);
              throw new InputLostException(node, e);
            }
          });
    }

    private long evict(int partition) {
      Block block = blocks.get(partition);
      Storage storage = node.storage();
      if (block == null || block.memoryBytes() == 0) {
        return 0;
      }
      Block spilled;
      try {
        spilled =
            storage != null && storage.disk() ? block.spilled(resources, resources.codec()) : null;
      } catch (RuntimeException e) {
        // The thread that wants memory may serve another job; recomputing is always possible.
        spilled = null;
        if (e instanceof SpillFailedException) {
          return lose(partition, block) ? block.memoryBytes() : 0;
        }
      }
      return replace(partition, block, spilled) ? block.memoryBytes() : 0;
    }

    private synchronized boolean lose(int partition, Block block) {
      boolean dropped = replace(partition, block, null);
      if (dropped) {
        lostBlocks.put(partition, Signature.of(block, resources.codec()));
      }
      return dropped;
    }

    private void drop(int partition, Block block) {
      replace(partition, block, null);
    }

    /** Swaps a block that is wholly in memory or wholly on disk, unless it is gone already. */
    private synchronized boolean replace(int partition, Block block, @Nullable Block spilled) {
      if (!blocks.compareAndSet(partition, block, spilled)) {
        if (spilled != null) {
          spilled.discard(resources);
        }
        return false;
      }
      footprint.free(block.memoryBytes(), block.files());
      if (spilled != null) {
        footprint.add(0, spilled.files());
      }
      return true;
    }

    public synchronized void clear() {
      counted.clear();
      invalidate();
    }

    /** Drops all partitions, whose accumulator additions still count as made. */
    public synchronized void invalidate() {
      for (int i = 0; i < blocks.length(); i++) {
        blocks.set(i, null);
      }
      generation++;
      lostBlocks.clear();
      footprint.freeAll();
      rdds.remove(footprint);
    }

    private StorageInfo report() {
      List<Block> stored =
          IntStream.range(0, blocks.length())
              .mapToObj(blocks::get)
              .filter(Objects::nonNull)
              .toList();
      Storage storage = node.storage();
      return new StorageInfo(
          node.id(),
          node.label(),
          storage == null ? "NONE" : storage.levelName(),
          blocks.length(),
          stored.size(),
          stored.stream().mapToLong(Block::memoryBytes).sum(),
          stored.stream().mapToLong(Block::diskBytes).sum());
    }
  }
}
