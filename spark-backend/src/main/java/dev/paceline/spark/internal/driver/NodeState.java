package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Storage;
import dev.paceline.spark.internal.executor.BroadcastSlot;
import dev.paceline.spark.internal.executor.FragmentRdd;
import dev.paceline.spark.internal.executor.SharedValue;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/** What Spark holds for one node. It lives and dies with the node. Thread-safe. */
final class NodeState {
  /** A shuffle's two sides. */
  record Shuffle(Segment writer, RDD<Object> reader, int id) {}

  /** Persisted partitions, and what they were made by: a checkpoint replaces the step. */
  record Persisted(Segment segment, Step<?> step, Storage storage) {}

  final BroadcastSlot slot = new BroadcastSlot();
  private final Consumer<Shuffle> dropShuffle;
  private @Nullable Shuffle shuffle;
  private @Nullable Persisted persisted;
  private int readers;
  private boolean releaseWanted;

  NodeState(Consumer<Shuffle> dropShuffle) {
    this.dropShuffle = dropShuffle;
  }

  synchronized Shuffle shuffle(Supplier<Shuffle> create) {
    if (shuffle == null) {
      shuffle = create.get();
    }
    return shuffle;
  }

  synchronized Segment persisted(Step<?> step, Storage storage, Supplier<Segment> create) {
    if (persisted == null || !isSame(persisted.step, step) || !persisted.storage.equals(storage)) {
      unpersist();
      persisted = new Persisted(create.get(), step, storage);
    }
    return persisted.segment;
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(Step<?> one, Step<?> other) {
    return one == other;
  }

  synchronized Optional<Persisted> persisted() {
    return Optional.ofNullable(persisted);
  }

  synchronized void unpersist() {
    if (persisted != null && !persisted.segment.rdd().context().isStopped()) {
      FragmentRdd rdd = persisted.segment.rdd();
      InSpark.run(() -> rdd.unpersist(false));
    }
    persisted = null;
  }

  /**
   * Keeps the first value to arrive, so that all readers see the same, and only while one is left.
   */
  synchronized void offer(Broadcast<SharedValue> value) {
    if (slot.get() == null && readers > 0) {
      slot.set(value);
    } else {
      InSpark.cleanUp(value::destroy);
    }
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
    if (releaseWanted) {
      return;
    }
    Broadcast<SharedValue> value = slot.get();
    if (value != null) {
      slot.set(null);
      InSpark.cleanUp(value::destroy);
    }
    if (shuffle != null) {
      dropShuffle.accept(shuffle);
      shuffle = null;
    }
  }
}
