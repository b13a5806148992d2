package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.ChunkIterator;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.lineage.Storage;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.lineage.Updates;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Computes one partition into a block, chunk by chunk, so that a partition that turns out too large
 * goes to disk or straight to its reader instead of filling the heap. One thread.
 */
final class CacheWriter<T> {
  private final Storage storage;
  private final Codec codec;
  private final Task task;
  private final BlockWriter block;
  private final Updates updates = new Updates();
  private Iterator<T> rest = Collections.emptyIterator();

  CacheWriter(
      Storage storage, Resources resources, LongPredicate reserve, Task task, String label) {
    MemoryBudget budget = resources.budget();
    this.storage = storage;
    this.codec = resources.codec();
    this.task = task;
    this.block =
        new BlockWriter(
            resources,
            codec,
            new Reservation(budget, budget::limit, reserve),
            1,
            "the intermediate result (" + label + ")");
    task.addTaskCompletionListener(block);
  }

  /** Returns the accumulator additions made in computing the partition. */
  Updates updates() {
    return updates;
  }

  /** Returns the whole partition, or null if it does not fit and may not go to disk. */
  @Nullable Block write(Supplier<Iterator<T>> compute) {
    return collectingUpdates(
        () -> {
          rest = compute.get();
          SizeSampler sampler = new SizeSampler(!storage.serialized() && !storage.disk());
          boolean onDisk = !storage.memory();
          while (rest.hasNext()) {
            ElementChunk chunk = nextChunk(sampler);
            block.add(
                0,
                storage.serialized() && !onDisk
                    ? ElementChunk.Serialized.of(chunk, codec, storage.offHeap())
                    : chunk);
            onDisk = onDisk || !block.fits();
            if (onDisk && !storage.disk()) {
              return null;
            } else if (onDisk) {
              block.moveToDisk();
            }
          }
          return block.finish();
        });
  }

  private ElementChunk nextChunk(SizeSampler sampler) {
    return new ChunkBuilder().fillFrom(rest, sampler);
  }

  /**
   * Reads a partition that {@link #write} gave up on: first what it had gathered, then the rest. At
   * the end, its accumulator additions count if {@code countOnce} says that none have before.
   */
  Iterator<T> unstored(BooleanSupplier countOnce) {
    Deque<ElementChunk> gathered = new ArrayDeque<>(block.section(0));
    block.section(0).clear();
    SizeSampler sampler = new SizeSampler();
    return new ChunkIterator<>(
        task,
        () -> {
          ElementChunk chunk = gathered.poll();
          if (chunk == null) {
            block.close();
            chunk = collectingUpdates(() -> rest.hasNext() ? nextChunk(sampler) : null);
          }
          if (chunk == null && countOnce.getAsBoolean()) {
            updates.commit();
          }
          return chunk == null ? null : chunk.elements(codec);
        });
  }

  private <R> @Nullable R collectingUpdates(Supplier<@Nullable R> work) {
    Updates outer = task.redirectUpdates(updates);
    try {
      return work.get();
    } finally {
      task.redirectUpdates(outer);
    }
  }
}
