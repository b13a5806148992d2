package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Builds the narrowest column that holds the whole numbers it is given, up to 128 bits. */
public final class IntegerBuilder extends ColumnBuilder {
  private long[] low;

  /** Each high word XOR the sign extension of its low word: zero for whatever fits in a long. */
  private long @Nullable [] excess;

  public IntegerBuilder(int expectedRows) {
    low = new long[expectedRows];
  }

  public void append(long value) {
    if (size == low.length) {
      low = Arrays.copyOf(low, Capacity.grown(size, size + 1L));
    }
    low[size++] = value;
  }

  public void append(Int128 value) {
    append(value.low());
    if (!value.fitsLong()) {
      if (excess == null || excess.length < size) {
        excess = excess == null ? new long[low.length] : Arrays.copyOf(excess, low.length);
      }
      excess[size - 1] = value.high() ^ (value.low() >> 63);
    }
  }

  @Override
  public Column build() {
    if (excess == null) {
      return IntegerColumn.narrowest(low, size, builtValidity());
    }
    long[] high = Arrays.copyOf(excess, size);
    for (int row = 0; row < size; row++) {
      high[row] ^= low[row] >> 63;
    }
    return new WideColumn(high, low, size, builtValidity());
  }

  @Override
  void appendZero() {
    append(0);
  }

  @Override
  void appendPresent(Column column, int row) {
    if (column instanceof WideColumn wide) {
      append(wide.get(row));
    } else {
      append(((IntegerColumn) column).getLong(row));
    }
  }
}
