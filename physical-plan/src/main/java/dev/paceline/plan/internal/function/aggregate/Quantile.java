package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.sort.NthElement;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/**
 * The value at a fraction of the way through a group's order.
 *
 * @param fraction from 0 to 1, counted from the greatest value if {@code descending}
 */
public record Quantile(
    String name, Quantile.Blend blend, double fraction, boolean descending, DataType resultType)
    implements Holistic {
  /** What to do if the fraction falls between two values. */
  public enum Blend {
    /** Takes the first value that covers the fraction. */
    NONE,
    /** Interpolates between doubles. */
    FLOATING,
    /** Interpolates between counts of microseconds. */
    WHOLE,
    /** As FLOATING, of the values' distances from their median. */
    DEVIATION
  }

  @Override
  public DataType argumentType() {
    return resultType;
  }

  /** The rank, from zero, of the lower value that the result comes from. */
  private int lowRank(int count) {
    if (blend != Blend.NONE) {
      return (int) position(count);
    }
    // The product of a fraction such as 0.07 may come out a hair above the whole number.
    int rank = Math.max(0, (int) Math.ceil(fraction * count * (1 - 1e-14)) - 1);
    return descending ? count - 1 - rank : rank;
  }

  /** Whether the value of the next rank counts too. */
  private boolean blends(int count) {
    return blend != Blend.NONE && position(count) > lowRank(count);
  }

  private long between(long low, long high, int count) {
    double share = position(count) - lowRank(count);
    if (blend == Blend.WHOLE) {
      double gap = (high - low) < 0 ? (double) high - (double) low : (double) (high - low);
      return low + Math.round(share * gap);
    }
    double mixed =
        Numerics.fromOrderedBits(low) * (1 - share) + Numerics.fromOrderedBits(high) * share;
    return low == high ? low : Numerics.orderedBits(mixed);
  }

  /** Appends the result for so many values, given the row in which the one of each rank is. */
  public void append(ColumnBuilder results, Column values, int count, IntUnaryOperator rowOfRank) {
    if (count == 0) {
      results.appendNull();
    } else if (blend == Blend.NONE) {
      results.appendFrom(values, rowOfRank.applyAsInt(lowRank(count)));
    } else {
      IntToLongFunction nth = rank -> ((IntegerColumn) values).getLong(rowOfRank.applyAsInt(rank));
      long value = interpolated(nth, count);
      ((IntegerBuilder) results)
          .append(
              blend == Blend.DEVIATION
                  ? interpolated(rank -> distance(nth, count, value, rank), count)
                  : value);
    }
  }

  private long interpolated(IntToLongFunction nth, int count) {
    long low = nth.applyAsLong(lowRank(count));
    return blends(count) ? between(low, nth.applyAsLong(lowRank(count) + 1), count) : low;
  }

  /** The values nearest to the median are a run of ranks, whose start a binary search finds. */
  private static long distance(IntToLongFunction nth, int count, long median, int rank) {
    IntToDoubleFunction offset =
        at -> Numerics.fromOrderedBits(nth.applyAsLong(at)) - Numerics.fromOrderedBits(median);
    int low = 0;
    for (int high = count - rank - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (-offset.applyAsDouble(middle) > offset.applyAsDouble(middle + rank + 1)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Numerics.orderedBits(
        Math.max(Math.abs(offset.applyAsDouble(low)), Math.abs(offset.applyAsDouble(low + rank))));
  }

  private double position(int count) {
    return (descending ? 1 - fraction : fraction) * (count - 1);
  }

  @Override
  public long reduce(long[] values, int size) {
    if (blend == Blend.DEVIATION) {
      long median = select(values, size);
      for (int i = 0; i < size; i++) {
        values[i] = distance(values[i], median);
      }
    }
    return select(values, size);
  }

  @Override
  public long reduce(SpilledValues values) {
    if (blend == Blend.DEVIATION) {
      long median = select(values);
      values.recode(value -> distance(value, median));
    }
    return select(values);
  }

  private static long distance(long value, long median) {
    return Numerics.orderedBits(
        Math.abs(Numerics.fromOrderedBits(value) - Numerics.fromOrderedBits(median)));
  }

  private long select(SpilledValues values) {
    int size = values.count();
    int at = lowRank(size);
    long[] lowAndHigh = new long[2];
    int[] passed = {0};
    values.visitInOrder(
        (value, count, position) -> {
          for (int i = 0; i < lowAndHigh.length; i++) {
            lowAndHigh[i] = passed[0] <= at + i ? value : lowAndHigh[i];
          }
          passed[0] += count;
        });
    return blends(size) ? between(lowAndHigh[0], lowAndHigh[1], size) : lowAndHigh[0];
  }

  private long select(long[] values, int size) {
    int at = lowRank(size);
    long low = NthElement.select(values, 0, size, at);
    if (!blends(size)) {
      return low;
    }
    long high = Long.MAX_VALUE;
    for (int i = at + 1; i < size; i++) {
      high = Math.min(high, values[i]);
    }
    return between(low, high, size);
  }
}
