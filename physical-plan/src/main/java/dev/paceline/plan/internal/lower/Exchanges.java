package dev.paceline.plan.internal.lower;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.hash.RowHasher;
import dev.paceline.plan.internal.spill.BatchCodec;
import dev.paceline.plan.internal.spill.BatchMeter;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.rdd.Partitioner;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.engine.Routed;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Moves rows between partitions, as shuffles of batches. */
final class Exchanges {
  /** Small vectors are joined up to this size first, so that their pieces are not tiny. */
  private static final int ROWS_PER_ROUTED_BATCH = 1 << 15;

  /** Says which partition each row of a batch goes to. */
  @FunctionalInterface
  interface Router extends Serializable {
    int[] partitions(TaskContext task, Batch batch);
  }

  private Exchanges() {}

  /** Brings together the rows that are equal in the keys, or all rows if there are none. */
  static Flow together(Flow flow, List<Integer> keys, int partitions) {
    if (flow.placement().keepsTogether(keys)) {
      return flow;
    }
    return keys.isEmpty() ? gather(flow) : hash(flow, keys, partitions);
  }

  /** One partition with all rows in their order, which are still computed in parallel. */
  static Flow gather(Flow flow) {
    if (flow.placement().partitions() == 1) {
      return flow;
    }
    return route(
        flow,
        "gather",
        Placement.unknown(1),
        (task, batch) -> new int[0],
        () -> "Exchange to one partition");
  }

  static Flow hash(Flow flow, List<Integer> keys, int partitions) {
    return route(
        flow,
        "hash exchange",
        Placement.hashed(partitions, keys),
        (task, batch) -> RowHasher.partitions(batch, keys, partitions),
        () ->
            "Exchange by hash of "
                + flow.sql().columns(keys)
                + " into "
                + partitions
                + (partitions == 1 ? " partition" : " partitions"));
  }

  static Flow route(
      Flow flow, String name, Placement target, Router router, Supplier<String> line) {
    List<DataType> types = flow.schema().types();
    int partitions = target.partitions();
    Rdd<Routed<Batch>> routed =
        flow.into(
            (task, rows) ->
                Iterators.flatMap(
                    rows.batches(types, ROWS_PER_ROUTED_BATCH),
                    batch ->
                        partitions == 1
                            ? List.of(piece(0, batch)).iterator()
                            : split(batch, router.partitions(task, batch), partitions).iterator(),
                    Origin.named(name)));
    return Flow.from(
        "read",
        shuffle(routed, name, partitions),
        flow.schema(),
        target,
        Outline.of(line, flow.outline()));
  }

  /**
   * The same partitions, computed once however often they are read. As a shuffle that moves
   * nothing, they are weighed, spilled and freed as all others are.
   */
  static Rdd<Batch> keep(Flow flow, String name) {
    Rdd<Routed<Batch>> routed =
        Primitives.mapPartitions(
            flow.toRdd(),
            "in place",
            false,
            List.of(),
            (task, index, batches) ->
                Iterators.map(batches, batch -> piece(index, batch), Origin.named(name)));
    return shuffle(routed, name, routed.getNumPartitions());
  }

  static Rdd<Batch> shuffle(Rdd<Routed<Batch>> routed, String name, int partitions) {
    return Primitives.shuffle(routed, name, new Prerouted(partitions), new BatchWeigher());
  }

  private static List<Routed<Batch>> split(Batch batch, int[] targets, int partitions) {
    List<Batch> parts = Batches.split(batch, targets, partitions);
    List<Routed<Batch>> pieces = new ArrayList<>();
    for (int partition = 0; partition < partitions; partition++) {
      if (parts.get(partition).rowCount() > 0) {
        pieces.add(piece(partition, parts.get(partition)));
      }
    }
    return pieces;
  }

  private static Routed<Batch> piece(int partition, Batch batch) {
    return new Routed<>(partition, Batches.withoutLargeDictionaries(batch));
  }

  /** Batches are routed before the shuffle, so their key is their partition. */
  private static final class Prerouted extends Partitioner {
    private final int partitions;

    Prerouted(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(@Nullable Object key) {
      return (Integer) requireNonNull(key);
    }
  }

  private record BatchWeigher() implements Weigher<Batch> {
    @Override
    public long rows(Batch batch) {
      return batch.rowCount();
    }

    @Override
    public long bytes(Batch batch) {
      return Batches.ownBytes(batch) + BatchMeter.objectBytes(batch);
    }

    @Override
    public Codec codec() {
      return BatchCodec.COMPRESSED;
    }
  }
}
