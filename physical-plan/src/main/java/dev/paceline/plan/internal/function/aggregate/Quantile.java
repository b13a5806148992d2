package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.sort.NthElement;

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
  public int lowRank(int count) {
    if (blend != Blend.NONE) {
      return (int) position(count);
    }
    // The product of a fraction such as 0.07 may come out a hair above the whole number.
    int rank = Math.max(0, (int) Math.ceil(fraction * count * (1 - 1e-14)) - 1);
    return descending ? count - 1 - rank : rank;
  }

  /** Whether the value of the next rank counts too. */
  public boolean blends(int count) {
    return blend != Blend.NONE && position(count) > lowRank(count);
  }

  public long between(long low, long high, int count) {
    double share = position(count) - lowRank(count);
    if (blend == Blend.WHOLE) {
      double gap = (high - low) < 0 ? (double) high - (double) low : (double) (high - low);
      return low + Math.round(share * gap);
    }
    double mixed =
        Numerics.fromOrderedBits(low) * (1 - share) + Numerics.fromOrderedBits(high) * share;
    return low == high ? low : Numerics.orderedBits(mixed);
  }

  private double position(int count) {
    return (descending ? 1 - fraction : fraction) * (count - 1);
  }

  @Override
  public long reduce(long[] values, int size) {
    if (blend == Blend.DEVIATION) {
      double median = Numerics.fromOrderedBits(select(values, size));
      for (int i = 0; i < size; i++) {
        values[i] = Numerics.orderedBits(Math.abs(Numerics.fromOrderedBits(values[i]) - median));
      }
    }
    return select(values, size);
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
