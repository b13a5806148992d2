package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.function.aggregate.Frequency;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.vector.Checkpoints;
import java.util.stream.IntStream;

/** Aggregates that follow from how often each value is in the frame, kept up as the frame moves. */
final class MovingCounts {
  /** Is told of each change in a value's count. */
  @FunctionalInterface
  interface Listener {
    void changed(int row, int before, int after);
  }

  private final Arguments arguments;
  private final Ranges[] frame;
  private final int[] ids;
  private final int[] counts;

  /** The rows that are counted now, for each piece of the frame. */
  private final Ranges held;

  private final boolean distinct;

  /** The total of the counts. */
  private int size;

  /** If {@code distinct}, a value that is in the frame has the count one. */
  MovingCounts(Arguments arguments, Ranges[] frame, boolean distinct) {
    this.distinct = distinct;
    this.arguments = arguments;
    this.frame = frame;
    ids = arguments.ids();
    counts = new int[arguments.size()];
    held = new Ranges(new int[frame.length], new int[frame.length]);
  }

  /** The count or the exact total of distinct values. */
  static Column distinct(AggregateFunction function, Arguments arguments, Ranges[] frame) {
    MovingCounts moving = new MovingCounts(arguments, frame, true);
    DataType type = function.resultType();
    Int128[] total = {Int128.ZERO};
    Listener listener =
        (row, before, after) -> {
          Int128 value =
              function instanceof Count ? Int128.of(1) : Cells.wide(arguments.first(), row);
          total[0] = Numerics.add(total[0], before == 0 ? value : value.negate(), type);
        };
    IntegerBuilder results = new IntegerBuilder(arguments.size());
    for (int row = 0; row < arguments.size(); row++) {
      moving.moveTo(row, listener);
      results.append(Numerics.within(total[0], type));
    }
    return results.build();
  }

  static Column frequency(
      Frequency function, Arguments arguments, Ranges[] frame, boolean distinct) {
    MovingCounts moving = new MovingCounts(arguments, frame, distinct);
    return function.isMode() ? moving.modes(function.resultType()) : moving.entropies();
  }

  /** A tournament among the values, in which the smaller wins a tie. */
  private Column modes(DataType type) {
    int leaves = Integer.highestOneBit(IntStream.of(ids).max().orElseThrow() + 1) * 2;
    // A node has the winning count above the complement of its value's id.
    long[] tree = new long[2 * leaves];
    int[] rowOfId = new int[leaves];
    Listener listener =
        (row, before, after) -> {
          rowOfId[ids[row]] = row;
          int node = leaves + ids[row];
          tree[node] = ((long) after << Integer.SIZE) | (Integer.MAX_VALUE - ids[row]);
          for (; node > 1; node >>= 1) {
            tree[node >> 1] = Math.max(tree[node], tree[node ^ 1]);
          }
        };
    int[] picked = new int[arguments.size()];
    for (int row = 0; row < picked.length; row++) {
      moveTo(row, listener);
      picked[row] =
          tree[1] >> Integer.SIZE == 0 ? Gathers.NULL : rowOfId[Integer.MAX_VALUE - (int) tree[1]];
    }
    return Gathers.orNull(type, arguments.first(), picked);
  }

  private Column entropies() {
    // In fixed point, so that what is added and later removed leaves no trace.
    double unit = Math.scalb(1.0, 56 - Math.getExponent(arguments.size()));
    long[] weights = {0};
    Listener listener =
        (row, before, after) ->
            weights[0] +=
                (long) (Frequency.weight(after) * unit) - (long) (Frequency.weight(before) * unit);
    IntegerBuilder results = new IntegerBuilder(arguments.size());
    for (int row = 0; row < arguments.size(); row++) {
      moveTo(row, listener);

      if (size == 0) {
        results.appendNull();
      } else {
        results.append(Frequency.entropy((double) weights[0] / unit, size));
      }
    }
    return results.build();
  }

  /** A number for the row's value. The numbers are dense, and in the order of the values. */
  int idOf(int row) {
    return ids[row];
  }

  int size() {
    return size;
  }

  void moveTo(int row, Listener listener) {
    Checkpoints.atStep(row);
    for (int piece = 0; piece < frame.length; piece++) {
      int oldStart = held.starts[piece];
      int oldEnd = held.ends[piece];
      int start = frame[piece].starts[row];
      int end = frame[piece].ends[row];
      change(oldStart, Math.min(oldEnd, start), -1, listener);
      change(Math.max(oldStart, end), oldEnd, -1, listener);
      change(start, Math.min(end, oldStart), 1, listener);
      change(Math.max(start, oldEnd), end, 1, listener);
      held.starts[piece] = start;
      held.ends[piece] = end;
    }
  }

  private void change(int from, int to, int step, Listener listener) {
    for (int row = from; row < to; row++) {
      if (arguments.taken().counts(row)) {
        int before = counts[ids[row]];
        counts[ids[row]] += step;
        if (!distinct || before == 0 || before + step == 0) {
          size += step;
          listener.changed(row, before, before + step);
        }
      }
    }
  }
}
