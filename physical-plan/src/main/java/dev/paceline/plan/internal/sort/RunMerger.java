package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.spill.SpilledRows;
import dev.paceline.plan.internal.vector.RowSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges sorted runs a page at a time, with the earlier run first among ties.
 *
 * <p>Of the runs' current pages, the one that ends first gives a bound. No later page has a row
 * before it, so each page's rows up to the bound are put together and sorted. That is a radix sort
 * within the cache, where a heap of runs would compare and copy row by row.
 */
final class RunMerger {
  private final List<DataType> types;
  private final List<SortKey> keys;
  private final List<SortedCursor> cursors = new ArrayList<>();

  private RunMerger(List<SpilledRows> runs, List<DataType> types, List<SortKey> keys) {
    this.types = types;
    this.keys = keys;
    runs.forEach(run -> cursors.add(new SortedCursor(run.iterator(), keys)));
  }

  static RowSource merge(List<SpilledRows> runs, List<DataType> types, List<SortKey> keys) {
    return RowSource.concat(new RunMerger(runs, types, keys)::next);
  }

  private @Nullable RowSource next() {
    cursors.removeIf(cursor -> !cursor.hasRows());
    if (cursors.isEmpty()) {
      return null;
    }
    int first = 0;
    for (int run = 1; run < cursors.size(); run++) {
      first = cursors.get(run).endsBefore(cursors.get(first)) ? run : first;
    }
    List<Batch> parts = new ArrayList<>();
    for (int run = 0; run < cursors.size(); run++) {
      Batch part = cursors.get(run).takeUpToEndOf(cursors.get(first), run <= first);
      if (part.rowCount() > 0) {
        parts.add(part);
      }
    }
    return parts.size() == 1 ? RowSource.of(parts.get(0)) : RowOrder.sorted(types, parts, keys);
  }
}
