package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Whole numbers of 32 bits. */
public final class IntColumn extends IntegerColumn {
  private final int[] values;

  public IntColumn(int[] values, int length, long @Nullable [] validity) {
    super(length, validity);
    this.values = values;
  }

  static IntColumn narrowing(long[] values, int length, long @Nullable [] validity) {
    int[] narrow = new int[length];
    for (int i = 0; i < length; i++) {
      narrow[i] = (int) values[i];
    }
    return new IntColumn(narrow, length, validity);
  }

  public int[] values() {
    return values;
  }

  @Override
  public int width() {
    return Integer.BYTES;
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
  public IntColumn gather(int[] rows, int count) {
    int[] gathered = new int[count];
    for (int i = 0; i < count; i++) {
      gathered[i] = values[rows[i]];
    }
    return new IntColumn(gathered, count, gatherValidity(rows, count));
  }

  @Override
  IntColumn copyRange(int from, int to) {
    return new IntColumn(Arrays.copyOfRange(values, from, to), to - from, copyValidity(from, to));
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
