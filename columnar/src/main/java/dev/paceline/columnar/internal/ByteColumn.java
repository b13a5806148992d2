package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Whole numbers of 8 bits. */
public final class ByteColumn extends IntegerColumn {
  private final byte[] values;

  public ByteColumn(byte[] values, int length, long @Nullable [] validity) {
    super(length, validity);
    this.values = values;
  }

  static ByteColumn narrowing(long[] values, int length, long @Nullable [] validity) {
    byte[] narrow = new byte[length];
    for (int i = 0; i < length; i++) {
      narrow[i] = (byte) values[i];
    }
    return new ByteColumn(narrow, length, validity);
  }

  public byte[] values() {
    return values;
  }

  @Override
  public int width() {
    return Byte.BYTES;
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
  public ByteColumn gather(int[] rows, int count) {
    byte[] gathered = new byte[count];
    for (int i = 0; i < count; i++) {
      gathered[i] = values[rows[i]];
    }
    return new ByteColumn(gathered, count, gatherValidity(rows, count));
  }

  @Override
  ByteColumn copyRange(int from, int to) {
    return new ByteColumn(Arrays.copyOfRange(values, from, to), to - from, copyValidity(from, to));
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
