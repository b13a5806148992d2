package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.sort.RangeBounds;
import dev.paceline.plan.internal.sort.RowOrder;
import dev.paceline.plan.internal.sort.TopN;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.StorageLevel;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import dev.paceline.rdd.internal.engine.Primitives;
import java.util.List;

/** Lowers ORDER BY, whole or for its first rows only. */
final class SortLowering {
  private SortLowering() {}

  static Flow sort(Lowering lowering, Sort sort) {
    Flow input = lowering.lower(sort.input());
    List<SortKey> keys = sort.keys();
    if (keys.isEmpty()) {
      return input;
    }
    List<DataType> types = input.schema().types();
    Flow ranged = input.placement().partitions() == 1 ? input : intoRanges(lowering, input, sort);
    return ranged
        .then("sort", (task, rows) -> RowOrder.sorted(types, Batches.toList(rows.batches()), keys))
        .shownAs(() -> "Sort by " + input.sql().order(keys));
  }

  /** One partition that starts with the first {@code count} rows in order. */
  static Flow top(Lowering lowering, Sort sort, int count) {
    Flow input = TopScan.input(lowering, sort, count);
    if (sort.keys().isEmpty()) {
      return input;
    }
    Flow each = best(input, sort.keys(), count);
    return each.placement().partitions() == 1
        ? each
        : best(Exchanges.gather(each), sort.keys(), count);
  }

  /** Sorting reads its rows at random, which is several times faster while they fit in cache. */
  static int partitionsFor(Lowering lowering, PlanNode sorting) {
    return lowering.settings().partitionsFor(RowEstimate.of(sorting) / 3);
  }

  private static Flow best(Flow input, List<SortKey> keys, int count) {
    List<DataType> types = input.schema().types();
    return input
        .then("top", (task, rows) -> RowSource.of(TopN.of(rows, types, keys, count)))
        .shownAs(() -> "Top " + count + " by " + input.sql().order(keys));
  }

  /**
   * Partitions that follow one another in the order. The input is read twice, for a sample and to
   * be routed, so it is kept rather than computed again.
   */
  private static Flow intoRanges(Lowering lowering, Flow input, Sort sort) {
    List<SortKey> keys = sort.keys();
    List<DataType> types = input.schema().types();
    int ranges = partitionsFor(lowering, sort);
    int minRows = lowering.settings().minRowsPerTask();
    Rdd<Batch> kept = input.toRdd().persist(StorageLevel.MEMORY_AND_DISK);
    lowering.persisted().add(kept);
    Rdd<RangeBounds.Sample> samples =
        Primitives.mapPartitions(
            kept,
            "sample",
            false,
            List.of(),
            (task, index, batches) ->
                List.of(RangeBounds.sample(batches, types, ranges)).iterator());
    LazyBroadcast<RangeBounds> bounds =
        Primitives.broadcast(
            samples, "range bounds", all -> RangeBounds.of(all, types, keys, ranges, minRows));
    return Exchanges.route(
        Flow.from("read", kept, input.schema(), input.placement(), input.outline())
            .reading(List.of(bounds)),
        "range exchange",
        Placement.unknown(ranges),
        (task, batch) -> bounds.value(task).route(batch),
        () ->
            "Exchange by range of " + input.sql().order(keys) + " into " + ranges + " partitions");
  }
}
