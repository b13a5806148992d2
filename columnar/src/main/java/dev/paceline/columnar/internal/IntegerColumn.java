package dev.paceline.columnar.internal;

import org.jspecify.annotations.Nullable;

/**
 * Signed whole numbers of 8, 16, 32 or 64 bits, whatever the width of their SQL type. The
 * subclasses repeat one another, since Java has no loop that is generic over primitive arrays.
 */
public abstract sealed class IntegerColumn extends Column
    permits ByteColumn, ShortColumn, IntColumn, LongColumn {
  IntegerColumn(int length, long @Nullable [] validity) {
    super(length, validity);
  }

  /** The values in the narrowest array that holds them all, which may be the given one. */
  public static IntegerColumn narrowest(long[] values, int length, long @Nullable [] validity) {
    long magnitudes = 0;
    for (int i = 0; i < length; i++) {
      magnitudes |= values[i] ^ (values[i] >> 63);
    }
    if (magnitudes <= Byte.MAX_VALUE) {
      return ByteColumn.narrowing(values, length, validity);
    }
    if (magnitudes <= Short.MAX_VALUE) {
      return ShortColumn.narrowing(values, length, validity);
    }
    if (magnitudes <= Integer.MAX_VALUE) {
      return IntColumn.narrowing(values, length, validity);
    }
    return new LongColumn(values, length, validity);
  }

  /** The bytes that each value takes. */
  public abstract int width();

  public abstract long getLong(int row);

  /** All values, widened, in a new array. */
  public final long[] toLongs() {
    long[] values = new long[length()];
    read(0, values.length, values);
    return values;
  }

  /** Widens {@code count} values, starting at row {@code from}, into the start of an array. */
  public abstract void read(int from, int count, long[] into);

  /** Widens the first {@code count} of the given rows into the start of an array. */
  public abstract void read(int[] rows, int count, long[] into);

  @Override
  public abstract IntegerColumn gather(int[] rows, int count);

  @Override
  abstract IntegerColumn copyRange(int from, int to);

  /** Copies the values into an array of at least their width, starting at {@code at}. */
  final void copyTo(Object array, int at) {
    Object values = array();
    if (values.getClass() == array.getClass()) {
      System.arraycopy(values, 0, array, at, length());
      return;
    }
    long[] wide = toLongs();
    Object copy =
        array instanceof int[]
            ? IntColumn.narrowing(wide, wide.length, null).array()
            : array instanceof short[]
                ? ShortColumn.narrowing(wide, wide.length, null).array()
                : wide;
    System.arraycopy(copy, 0, array, at, wide.length);
  }

  abstract Object array();
}
