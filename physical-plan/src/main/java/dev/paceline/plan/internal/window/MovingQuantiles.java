package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.function.aggregate.Quantile;
import dev.paceline.plan.internal.sort.RowOrder;
import dev.paceline.plan.internal.vector.Checkpoints;
import java.util.List;

/**
 * Quantiles of any frames, by a wavelet matrix over the ranks of the values.
 *
 * <p>Each level holds one bit of every rank, from the highest, with the rows stably reordered by
 * the bit of the level above. Counting bits then follows a range down to its nth smallest rank.
 */
final class MovingQuantiles {
  private final long[][] bits;

  /** For each level and word, the set bits in the words before it. */
  private final int[][] onesBefore;

  private final int[] zeros;
  private final Ranges[] frame;
  private final Tally taken;
  private final int[] starts;
  private final int[] ends;

  private MovingQuantiles(int[] ranks, Ranges[] frame, Tally taken) {
    this.frame = frame;
    this.taken = taken;
    starts = new int[frame.length];
    ends = new int[frame.length];
    int levels = Integer.SIZE - Integer.numberOfLeadingZeros(ranks.length);
    int words = ranks.length / Long.SIZE + 1;
    bits = new long[levels][words];
    onesBefore = new int[levels][words];
    zeros = new int[levels];
    int[] current = ranks;
    for (int level = levels - 1; level >= 0; level--) {
      Checkpoints.beforePassOver(ranks.length);
      for (int i = 0; i < current.length; i++) {
        bits[level][i >>> 6] |= (long) ((current[i] >>> level) & 1) << i;
      }
      for (int word = 1; word < words; word++) {
        onesBefore[level][word] =
            onesBefore[level][word - 1] + Long.bitCount(bits[level][word - 1]);
      }
      zeros[level] = current.length - ones(level, current.length);
      int[] next = new int[current.length];
      int[] ends = {0, zeros[level]};
      for (int rank : current) {
        next[ends[(rank >>> level) & 1]++] = rank;
      }
      current = next;
    }
  }

  static Column of(Quantile quantile, Arguments arguments, Ranges[] frame) {
    int[] rows = arguments.taken().rows();
    Batch values = arguments.values().gather(rows, rows.length);
    int[] order = RowOrder.of(values, List.of(new SortKey(0, false, false)));
    MovingQuantiles index = new MovingQuantiles(RowOrder.ranks(order), frame, arguments.taken());
    Column sorted = values.column(0).gather(order, order.length);
    ColumnBuilder results = ColumnBuilder.of(quantile.resultType(), arguments.size());
    for (int row = 0; row < arguments.size(); row++) {
      Checkpoints.atStep(row);
      int current = row;
      quantile.append(
          results, sorted, arguments.taken().within(frame, row), rank -> index.nth(current, rank));
    }
    return results.build();
  }

  /** The rank in the block of the value that has so many before it in a row's frame. */
  private int nth(int row, int smaller) {
    for (int piece = 0; piece < frame.length; piece++) {
      starts[piece] = taken.before[frame[piece].starts[row]];
      ends[piece] = taken.before[frame[piece].ends[row]];
    }
    int rank = 0;
    for (int level = bits.length - 1; level >= 0; level--) {
      int zerosWithin = 0;
      for (int piece = 0; piece < frame.length; piece++) {
        zerosWithin +=
            ends[piece] - ones(level, ends[piece]) - starts[piece] + ones(level, starts[piece]);
      }
      // All ones if the wanted rank has this bit. A branch on it could not be predicted.
      int set = (zerosWithin - 1 - smaller) >> 31;
      smaller -= zerosWithin & set;
      rank |= (1 << level) & set;
      for (int piece = 0; piece < frame.length; piece++) {
        starts[piece] = descend(level, starts[piece], set);
        ends[piece] = descend(level, ends[piece], set);
      }
    }
    return rank;
  }

  private int descend(int level, int position, int set) {
    int ones = ones(level, position);
    return ((zeros[level] + ones) & set) | ((position - ones) & ~set);
  }

  private int ones(int level, int before) {
    return onesBefore[level][before >>> 6]
        + Long.bitCount(bits[level][before >>> 6] & ((1L << before) - 1));
  }
}
