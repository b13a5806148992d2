package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.plan.internal.function.support.Failures;

/** The functions of a row's place in its partition. */
final class Ranks {
  private Ranks() {}

  static Column of(Block block, WindowFunction.Ranking ranking) {
    Ranges partitions = block.partitions();
    int size = block.size();
    if (ranking.type().isFloating()) {
      Ranges peers = block.peers();
      double[] shares = new double[size];
      for (int row = 0; row < size; row++) {
        double rows = partitions.length(row);
        shares[row] =
            ranking == WindowFunction.Ranking.CUME_DIST
                ? (peers.ends[row] - partitions.starts[row]) / rows
                : (peers.starts[row] - partitions.starts[row]) / Math.max(1, rows - 1);
      }
      return new DoubleColumn(shares, size, null);
    }
    int[] ranks = new int[size];
    if (ranking == WindowFunction.Ranking.ROW_NUMBER) {
      for (int row = 0; row < size; row++) {
        ranks[row] = row - partitions.starts[row] + 1;
      }
    } else {
      int[] firstPeers = block.peers().starts;
      for (int row = 0; row < size; row++) {
        int first = firstPeers[row];
        boolean dense =
            ranking == WindowFunction.Ranking.DENSE_RANK && first > partitions.starts[row];
        ranks[row] = dense ? ranks[first - 1] + 1 : first - partitions.starts[row] + 1;
      }
    }
    return new IntColumn(ranks, size, null);
  }

  static Column buckets(Block block, WindowFunction.Ntile ntile) {
    Ranges partitions = block.partitions();
    Block.Numbers counts = block.numbers(ntile.buckets());
    IntegerBuilder buckets = new IntegerBuilder(block.size());
    for (int row = 0; row < block.size(); row++) {
      if (counts.isNull(row)) {
        buckets.appendNull();
        continue;
      }
      if (counts.get(row) <= 0) {
        throw Failures.invalid("ntile needs at least one bucket, not " + counts.get(row) + ".");
      }
      int rows = partitions.length(row);
      int count = (int) Math.min(rows, counts.get(row));
      int small = rows / count;
      int large = rows - small * count;
      int index = row - partitions.starts[row];
      buckets.append(
          1L + (index < large * (small + 1) ? index / (small + 1) : (index - large) / small));
    }
    return buckets.build();
  }
}
