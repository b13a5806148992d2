package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.operator.RowRange;
import dev.paceline.plan.internal.operator.Sorter;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import java.util.List;

/** Lowers ORDER BY, whole or for its first rows only. */
final class SortLowering {
  private SortLowering() {}

  static Flow sort(Lowering lowering, Sort sort) {
    return sorted(Exchanges.gather(lowering.lower(sort.input())), sort.keys());
  }

  /** One partition that starts with the first {@code count} rows in order. */
  static Flow top(Lowering lowering, Sort sort, int count) {
    Flow each =
        sorted(lowering.lower(sort.input()), sort.keys())
            .then("limit", (task, rows) -> new RowRange(rows, 0, count));
    return each.placement().partitions() == 1 ? each : sorted(Exchanges.gather(each), sort.keys());
  }

  private static Flow sorted(Flow input, List<SortKey> keys) {
    List<DataType> types = input.schema().types();
    return input
        .then(
            "sort",
            (task, rows) -> RowSource.of(Sorter.sort(types, Batches.toList(rows.batches()), keys)))
        .shownAs(() -> "Sort by " + input.sql().order(keys));
  }
}
