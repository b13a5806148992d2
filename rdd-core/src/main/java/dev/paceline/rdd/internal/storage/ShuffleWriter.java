package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.internal.memory.Immutability;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.function.Consumer;

/**
 * Sorts one task's elements into a section for each target partition.
 *
 * <p>Elements stay as they are while memory allows. Those that could change are serialized, chunk
 * by chunk, because the output may be read again by a retry or a later job, which must not see what
 * an earlier reader did to them.
 */
public final class ShuffleWriter<I, T> implements Consumer<I>, AutoCloseable {

  private final Step.Shuffle<I, T> step;
  private final Origin origin;
  private final Codec codec;
  private final BlockWriter block;
  private final ChunkBuilder[] open;
  private final boolean[] mutable;
  private final SizeSampler sampler = new SizeSampler();
  private long openBytes;

  private long rows;
  private long bytes;

  public ShuffleWriter(Step.Shuffle<I, T> step, Origin origin, Task task, Resources resources) {
    this.step = step;
    this.origin = origin;
    this.codec = resources.codecOf(step);
    this.block =
        new BlockWriter(
            resources,
            codec,
            task.newReservation(),
            step.numPartitions(),
            "the shuffle (" + origin.operation() + ")");
    this.open = new ChunkBuilder[step.numPartitions()];
    this.mutable = new boolean[step.numPartitions()];
  }

  @Override
  public void accept(I element) {
    try {
      write(step.router().partitionOf(element), step.payload().call(element));
    } catch (Exception e) {
      throw origin.blame(e);
    }
  }

  private void write(int target, T payload) {
    Step.Shuffle.checked(target, open.length);
    Weigher<T> weigher = step.weigher();
    long size;
    if (weigher != null) {
      rows += weigher.rows(payload);
      size = weigher.bytes(payload);
    } else {
      rows++;
      size = sampler.sizeOf(payload);
      mutable[target] = mutable[target] || !Immutability.isImmutable(payload);
    }
    if (open[target] == null) {
      open[target] = new ChunkBuilder();
    }
    openBytes += size;
    if (open[target].add(payload, size)) {
      seal(target);
    }
    if (!block.mayHold(openBytes)) {
      sealAll();
      block.moveToDisk();
    }
  }

  private void seal(int target) {
    ElementChunk chunk = open[target].build();
    openBytes -= chunk.memoryBytes();
    if (mutable[target]) {
      chunk = ElementChunk.Serialized.of(chunk, codec, false);
      mutable[target] = false;
    }
    bytes += chunk.memoryBytes();
    block.add(target, chunk);
  }

  private void sealAll() {
    for (int target = 0; target < open.length; target++) {
      if (open[target] != null && !open[target].isEmpty()) {
        seal(target);
      }
    }
  }

  /** Returns the output, which the caller must register or discard. */
  public Block finish() {
    sealAll();
    if (!block.fits()) {
      block.moveToDisk();
    }
    return block.finish();
  }

  public long rows() {
    return rows;
  }

  public long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    block.close();
  }
}
