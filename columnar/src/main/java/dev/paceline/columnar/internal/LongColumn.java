package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Whole numbers of 64 bits. */
public final class LongColumn extends IntegerColumn {
  private final long[] values;

  public LongColumn(long[] values, int length, long @Nullable [] validity) {
    super(length, validity);
    this.values = values;
  }

  public long[] values() {
    return values;
  }

  @Override
  public int width() {
    return Long.BYTES;
  }

  @Override
  public long getLong(int row) {
    return values[row];
  }

  @Override
  public void read(int from, int count, long[] into) {
    System.arraycopy(values, from, into, 0, count);
  }

  @Override
  public void read(int[] rows, int count, long[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = values[rows[i]];
    }
  }

  @Override
  public LongColumn gather(int[] rows, int count) {
    long[] gathered = new long[count];
    for (int i = 0; i < count; i++) {
      gathered[i] = values[rows[i]];
    }
    return new LongColumn(gathered, count, gatherValidity(rows, count));
  }

  @Override
  LongColumn copyRange(int from, int to) {
    return new LongColumn(Arrays.copyOfRange(values, from, to), to - from, copyValidity(from, to));
  }

  @Override
  Object array() {
    return values;
  }

  @Override
  long valueBytes() {
    return (long) width() * values.length;
  }
}
