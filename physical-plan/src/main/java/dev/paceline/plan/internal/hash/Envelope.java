package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.vector.Vector;

/**
 * Narrows a key's rows in a {@link JoinTable} to those that can pass one inequality.
 *
 * <p>For "the row's value is at least x" it holds the running maximum of the values along each
 * key's rows: no row before the point where that reaches x can pass. For "at most x" it holds the
 * running minimum from the other end. This is right in any order of rows. It is exact for the
 * column that they are sorted by, and close for one that follows it, as the end of an interval
 * follows its start.
 */
public final class Envelope {
  /** A value for each of the table's rows, and whether it must be above the bound or below. */
  public record Source(Column values, boolean above) {
    /** The bounds that some row can pass. */
    StoredRange reach() {
      return values instanceof IntegerColumn whole
          ? StoredRange.reaching(whole, above)
          : StoredRange.ALL;
    }
  }

  private final boolean above;
  private final long[] byPosition;

  Envelope(JoinTable table, Source source) {
    above = source.above();
    long[] values = new long[table.rowCount()];
    read(
        Vector.of(source.values()), values.length, values, above ? Long.MIN_VALUE : Long.MAX_VALUE);
    byPosition = new long[values.length];
    for (int id = 0; id < table.keyCount(); id++) {
      int from = table.start(id);
      int to = table.start(id + 1);
      if (above) {
        long max = Long.MIN_VALUE;
        for (int position = from; position < to; position++) {
          max = Math.max(max, values[table.rowAt(position)]);
          byPosition[position] = max;
        }
      } else {
        long min = Long.MAX_VALUE;
        for (int position = to - 1; position >= from; position--) {
          min = Math.min(min, values[table.rowAt(position)]);
          byPosition[position] = min;
        }
      }
    }
  }

  /** Reads bounds for {@link #narrow}. A null gives one that as good as no row passes. */
  public void readBounds(Vector vector, int count, long[] bounds) {
    read(vector, count, bounds, above ? Long.MAX_VALUE : Long.MIN_VALUE);
  }

  /** Shrinks the range of positions at index {@code at} of the two arrays. */
  public void narrow(long bound, int[] starts, int[] ends, int at) {
    int low = starts[at];
    int high = ends[at];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (above ? byPosition[middle] < bound : byPosition[middle] <= bound) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    (above ? starts : ends)[at] = low;
  }

  private static void read(Vector vector, int count, long[] into, long forNull) {
    if (vector.column() instanceof DoubleColumn doubles) {
      for (int i = 0; i < count; i++) {
        into[i] = Numerics.sortableBits(doubles.getDouble(vector.selection().row(i)));
      }
    } else {
      vector.readLongs(count, into);
    }
    vector.replaceNulls(count, into, forNull);
  }
}
