package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.plan.internal.function.aggregate.Quantile;

/** Quantiles of the distinct values of each frame, by a Fenwick tree of the values that it has. */
final class DistinctQuantiles {
  private DistinctQuantiles() {}

  static Column of(Quantile quantile, Arguments arguments, Ranges[] frame) {
    MovingCounts counts = new MovingCounts(arguments, frame, true);
    int[] tree = new int[arguments.size() + 1];
    int[] rowOfId = new int[arguments.size()];
    MovingCounts.Listener listener =
        (row, before, after) -> {
          rowOfId[counts.idOf(row)] = row;
          for (int node = counts.idOf(row) + 1; node < tree.length; node += node & -node) {
            tree[node] += after - before;
          }
        };
    ColumnBuilder results = ColumnBuilder.of(quantile.resultType(), arguments.size());
    for (int row = 0; row < arguments.size(); row++) {
      counts.moveTo(row, listener);
      quantile.append(results, arguments.first(), counts.size(), rank -> rowOfId[nth(tree, rank)]);
    }
    return results.build();
  }

  private static int nth(int[] tree, int smaller) {
    int id = 0;
    for (int step = Integer.highestOneBit(tree.length); step > 0; step >>= 1) {
      if (id + step < tree.length && tree[id + step] <= smaller) {
        id += step;
        smaller -= tree[id];
      }
    }
    return id;
  }
}
