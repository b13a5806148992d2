package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.function.aggregate.Extreme;
import java.util.Optional;
import java.util.function.LongBinaryOperator;

/** Counts, sums and extremes over frames, in a few steps for each row whatever their length. */
final class RunningTotals {
  private RunningTotals() {}

  /** The results, if this is a function and a frame for which there is such a way. */
  static Optional<Column> of(AggregateFunction function, Arguments arguments, Ranges[] frame) {
    if (function instanceof Count) {
      int[] counts = new int[frame[0].starts.length];
      for (int row = 0; row < counts.length; row++) {
        counts[row] = arguments.taken().within(frame, row);
      }
      return Optional.of(new IntColumn(counts, counts.length, null));
    }
    if (function instanceof Total && arguments.first() instanceof IntegerColumn values) {
      return exactSums(values.toLongs(), arguments.taken(), frame);
    }
    if (frame.length > 1 || !frame[0].onlyAdvances()) {
      return Optional.empty();
    }
    if (function instanceof Total && arguments.first() instanceof DoubleColumn values) {
      return Optional.of(floatingSums(values, arguments.taken(), frame[0]));
    }
    return function instanceof Extreme extreme && arguments.first() instanceof IntegerColumn values
        ? Optional.of(extremes(extreme.greatest(), values.toLongs(), arguments.taken(), frame))
        : Optional.empty();
  }

  /** Differences of prefix sums, unless a sum could exceed a long. */
  private static Optional<Column> exactSums(long[] values, Tally taken, Ranges[] frame) {
    long[] prefixes = new long[values.length + 1];
    long magnitudes = 0;
    for (int row = 0; row < values.length; row++) {
      prefixes[row + 1] = prefixes[row] + (taken.counts(row) ? values[row] : 0);
      magnitudes |= values[row] ^ (values[row] >> 63);
    }
    if (magnitudes >= Long.MAX_VALUE / values.length) {
      return Optional.empty();
    }
    long[] sums = new long[frame[0].starts.length];
    for (Ranges piece : frame) {
      for (int row = 0; row < sums.length; row++) {
        sums[row] += prefixes[piece.ends[row]] - prefixes[piece.starts[row]];
      }
    }
    return Optional.of(new LongColumn(sums, sums.length, null));
  }

  /** Not by differences, in which one large value would wipe out the small ones after it. */
  private static Column floatingSums(DoubleColumn column, Tally taken, Ranges frame) {
    long[] values = new long[column.length()];
    for (int row = 0; row < values.length; row++) {
      values[row] = taken.counts(row) ? Double.doubleToRawLongBits(column.getDouble(row)) : 0;
    }
    long[] folded =
        fold(
            values,
            frame,
            0,
            (a, b) ->
                Double.doubleToRawLongBits(
                    Double.longBitsToDouble(a) + Double.longBitsToDouble(b)));
    double[] sums = new double[folded.length];
    for (int row = 0; row < sums.length; row++) {
      sums[row] = Double.longBitsToDouble(folded[row]);
    }
    return new DoubleColumn(sums, sums.length, null);
  }

  private static Column extremes(boolean greatest, long[] values, Tally taken, Ranges[] frame) {
    long complement = greatest ? 0 : -1;
    for (int row = 0; row < values.length; row++) {
      values[row] = taken.counts(row) ? values[row] ^ complement : Long.MIN_VALUE;
    }
    long[] maxima = fold(values, frame[0], Long.MIN_VALUE, Math::max);
    IntegerBuilder results = new IntegerBuilder(maxima.length);
    for (int row = 0; row < maxima.length; row++) {
      if (taken.within(frame, row) == 0) {
        results.appendNull();
      } else {
        results.append(maxima[row] ^ complement);
      }
    }
    return results.build();
  }

  /**
   * Folds frames that only advance. Each is cut at a split: what comes after it is folded as rows
   * enter, and for what comes before it every suffix was folded when the split was last moved.
   */
  private static long[] fold(
      long[] values, Ranges frame, long identity, LongBinaryOperator combine) {
    long[] results = new long[frame.starts.length];
    long[] suffixes = new long[values.length + 1];
    int split = 0;
    int entered = 0;
    long afterSplit = identity;
    suffixes[0] = identity;
    for (int row = 0; row < results.length; row++) {
      int start = frame.starts[row];
      int end = frame.ends[row];
      if (start > split) {
        split = end;
        entered = end;
        afterSplit = identity;
        suffixes[end] = identity;
        for (int at = end - 1; at >= start; at--) {
          suffixes[at] = combine.applyAsLong(values[at], suffixes[at + 1]);
        }
      }
      for (; entered < end; entered++) {
        afterSplit = combine.applyAsLong(afterSplit, values[entered]);
      }
      results[row] = combine.applyAsLong(suffixes[start], afterSplit);
    }
    return results;
  }
}
