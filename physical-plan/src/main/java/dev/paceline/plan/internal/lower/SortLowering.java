package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.operator.RowRange;
import dev.paceline.plan.internal.sort.ExternalSort;
import dev.paceline.plan.internal.sort.RangeBounds;
import dev.paceline.plan.internal.sort.TopN;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import java.util.List;
import java.util.stream.IntStream;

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
    Workspace.Owner owner = lowering.owner("the sort");
    return ranged
        .then("sort", (task, rows) -> ExternalSort.of(rows, types, keys, owner.open(task)))
        .shownAs(() -> "Sort by " + input.sql().order(keys) + owner.note());
  }

  /** One partition that starts with the first {@code count} rows in order. */
  static Flow top(Lowering lowering, Sort sort, int count) {
    Flow input = TopScan.input(lowering, sort, count);
    if (sort.keys().isEmpty()) {
      return input;
    }
    Flow each = best(lowering, input, sort.keys(), count);
    return each.placement().partitions() == 1
        ? each
        : best(lowering, Exchanges.gather(each), sort.keys(), count);
  }

  /** Sorting reads its rows at random, which is several times faster while they fit in cache. */
  static int partitionsFor(Lowering lowering, PlanNode sorting) {
    return lowering.settings().partitionsFor(RowEstimate.of(sorting) / 3);
  }

  private static Flow best(Lowering lowering, Flow input, List<SortKey> keys, int count) {
    List<DataType> types = input.schema().types();
    Workspace.Owner owner = lowering.owner("the sort");
    return input
        .then(
            "top",
            (task, rows) ->
                new RowRange(TopN.of(rows, types, keys, count, owner.open(task)), 0, count))
        .shownAs(() -> "Top " + count + " by " + input.sql().order(keys) + owner.note());
  }

  /**
   * Partitions that follow one another in the order. The input is read twice, for a sample and to
   * be routed, so it is kept rather than computed again.
   */
  private static Flow intoRanges(Lowering lowering, Flow input, Sort sort) {
    List<SortKey> keys = sort.keys();
    List<Integer> columns = keys.stream().map(SortKey::column).toList();
    List<DataType> types = input.schema().select(columns).types();
    List<SortKey> sampleKeys =
        IntStream.range(0, keys.size())
            .mapToObj(i -> new SortKey(i, keys.get(i).descending(), keys.get(i).nullsFirst()))
            .toList();
    int ranges = partitionsFor(lowering, sort);
    int minRows = lowering.settings().minRowsPerTask();
    Rdd<Batch> kept = Exchanges.keep(input, "rows to sort");
    Rdd<RangeBounds.Sample> samples =
        Primitives.mapPartitions(
            kept,
            "sample",
            false,
            List.of(),
            (task, index, batches) ->
                List.of(
                        RangeBounds.sample(
                            Iterators.map(
                                batches,
                                batch -> Batches.select(batch, columns),
                                Origin.named("sample")),
                            types,
                            ranges))
                    .iterator());
    LazyBroadcast<RangeBounds> bounds =
        Primitives.broadcast(
            samples,
            "range bounds",
            all -> RangeBounds.of(all, types, sampleKeys, ranges, minRows));
    return Exchanges.route(
        Flow.from("read", kept, input.schema(), input.placement(), input.outline())
            .reading(List.of(bounds)),
        "range exchange",
        Placement.unknown(ranges),
        (task, batch) -> bounds.value(task).route(Batches.select(batch, columns)),
        () ->
            "Exchange by range of " + input.sql().order(keys) + " into " + ranges + " partitions");
  }
}
