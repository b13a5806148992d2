package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.ChunkIterator;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.DataLostException;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Task;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Keeps the output of all shuffles, and moves the oldest to disk when memory is short. */
public final class ShuffleStore implements AutoCloseable {
  private final Resources resources;
  private final Registry<Output> outputs = new Registry<>();

  public ShuffleStore(Resources resources) {
    this.resources = resources;
    resources.budget().addSpillable(this::spill);
  }

  /** Makes room for one shuffle's blocks, which are freed once the result is unreachable. */
  public Output newOutput(Step.Shuffle<?, ?> step) {
    return new Output(step.parent().numPartitions(), resources.codecOf(step));
  }

  /** Frees the output of unreachable shuffles, and returns whether there was any. */
  public boolean sweep() {
    return outputs.sweep();
  }

  private long spill(long bytes) {
    long freed = 0;
    for (Output output : outputs.alive()) {
      for (int writer = 0; writer < output.blocks.length() && freed < bytes; writer++) {
        freed += output.spill(writer);
      }
    }
    return freed;
  }

  @Override
  public void close() {
    outputs.freeAll();
  }

  /** The blocks of one shuffle, one for each partition of its parent. Thread-safe. */
  public final class Output {
    private final AtomicReferenceArray<@Nullable Block> blocks;
    private final Footprint footprint = new Footprint(resources);
    private final Codec codec;
    private final Map<Integer, Signature> lostBlocks = new ConcurrentHashMap<>();
    private final Object spillLock = new Object();
    private volatile boolean spillable = true;

    private Output(int writers, Codec codec) {
      this.codec = codec;
      blocks = new AtomicReferenceArray<>(writers);
    }

    public boolean has(int writer) {
      return blocks.get(writer) != null;
    }

    /** Discards a block and throws, if it stands in for a lost one from which it differs. */
    public void requireSameAsLost(Node<?> shuffle, int writer, Block block) {
      Signature lost = lostBlocks.get(writer);
      if (lost != null && !lost.matches(block, codec)) {
        block.discard(resources);
        throw InputLostException.changed(shuffle);
      }
    }

    /** Takes over {@code block}. The first to arrive stays, so that all readers see the same. */
    public synchronized void put(int writer, Block block) {
      if (has(writer)) {
        block.discard(resources);
        return;
      }
      outputs.add(this, footprint);
      footprint.add(block.memoryBytes(), block.files());
      blocks.set(writer, block);
    }

    public synchronized void clear() {
      for (int writer = 0; writer < blocks.length(); writer++) {
        blocks.set(writer, null);
      }
      lostBlocks.clear();
      footprint.freeAll();
      outputs.remove(footprint);
    }

    private synchronized void drop(int writer, ElementChunk lost) {
      Block block = blocks.get(writer);
      // Another reader may have found the loss first, and the block been recomputed since.
      if (block != null && block.sections().stream().anyMatch(chunks -> chunks.contains(lost))) {
        lostBlocks.put(writer, Signature.of(block, codec));
        blocks.set(writer, null);
        footprint.free(block.memoryBytes(), block.files());
      }
    }

    private long spill(int writer) {
      synchronized (spillLock) {
        Block block = blocks.get(writer);
        if (block == null || block.memoryBytes() == 0 || !spillable) {
          return 0;
        }
        try {
          return replace(writer, block, block.spilled(resources, codec));
        } catch (RuntimeException e) {
          // The thread that wants memory may serve another job, which this must not fail.
          spillable = false;
          return 0;
        }
      }
    }

    @SuppressWarnings("ReferenceEquality")
    private synchronized long replace(int writer, Block block, Block spilled) {
      if (blocks.get(writer) != block) {
        spilled.discard(resources);
        return 0;
      }
      blocks.set(writer, spilled);
      footprint.add(0, spilled.files());
      footprint.free(block.memoryBytes(), List.of());
      return block.memoryBytes();
    }

    /** Reads one partition of {@code shuffle}, writer by writer. */
    public <T> Iterator<T> read(Node<T> shuffle, int partition, Task task) {
      // Finding a gap now saves the work up to it, and comes before a stream has delivered rows.
      for (int writer = 0; writer < blocks.length(); writer++) {
        if (!has(writer)) {
          throw new InputLostException(shuffle, null);
        }
      }
      return new ChunkIterator<>(task, new Reader(shuffle, partition, task)::nextChunk);
    }

    /** Looks each chunk up anew, so that it keeps nothing in memory that has been spilled. */
    private final class Reader {
      private final Node<?> shuffle;
      private final int partition;

      private final Task task;
      private int writer;
      private int position;
      private @Nullable Object identity;

      Reader(Node<?> shuffle, int partition, Task task) {
        this.shuffle = shuffle;
        this.partition = partition;
        this.task = task;
      }

      @Nullable Object @Nullable [] nextChunk() {

        for (; writer < blocks.length(); writer++, position = 0) {
          Block block = blocks.get(writer);
          // A recomputed block may be cut into other chunks than the one read so far.
          if (block == null || (position > 0 && !block.identity().equals(identity))) {
            throw new InputLostException(shuffle, null);
          }
          identity = block.identity();
          List<ElementChunk> chunks = block.sections().get(partition);
          if (position < chunks.size()) {
            return decode(chunks.get(position++));
          }
        }
        return null;
      }

      private @Nullable Object[] decode(ElementChunk chunk) {
        task.countShuffleRead(chunk.memoryBytes() + chunk.diskBytes());
        try {
          return chunk.elements(codec);
        } catch (DataLostException e) {
          drop(writer, chunk);
          throw new InputLostException(shuffle, e);
        }
      }
    }
  }
}
