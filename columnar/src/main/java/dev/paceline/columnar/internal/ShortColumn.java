package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Whole numbers of 16 bits. */
public final class ShortColumn extends IntegerColumn {
  private final short[] values;

  public ShortColumn(short[] values, int length, long @Nullable [] validity) {
    super(length, validity);
    this.values = values;
  }

  static ShortColumn narrowing(long[] values, int length, long @Nullable [] validity) {
    short[] narrow = new short[length];
    for (int i = 0; i < length; i++) {
      narrow[i] = (short) values[i];
    }
    return new ShortColumn(narrow, length, validity);
  }

  public short[] values() {
    return values;
  }

  @Override
  public int width() {
    return Short.BYTES;
  }

  @Override
  public long getLong(int row) {
    return values[row];
  }

  @Override
  public void read(int from, int count, long[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = values[from + i];
    }
  }

  @Override
  public void read(int[] rows, int count, long[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = values[rows[i]];
    }
  }

  @Override
  public ShortColumn gather(int[] rows, int count) {
    short[] gathered = new short[count];
    for (int i = 0; i < count; i++) {
      gathered[i] = values[rows[i]];
    }
    return new ShortColumn(gathered, count, gatherValidity(rows, count));
  }

  @Override
  ShortColumn copyRange(int from, int to) {
    return new ShortColumn(Arrays.copyOfRange(values, from, to), to - from, copyValidity(from, to));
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
