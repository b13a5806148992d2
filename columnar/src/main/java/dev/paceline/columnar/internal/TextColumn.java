package dev.paceline.columnar.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** UTF-8 text: row {@code r} is the bytes from {@code offsets[r]} up to {@code offsets[r + 1]}. */
public final class TextColumn extends Column {
  private final byte[] bytes;
  private final int[] offsets;

  public TextColumn(byte[] bytes, int[] offsets, int length, long @Nullable [] validity) {
    super(length, validity);
    this.bytes = bytes;
    this.offsets = offsets;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int[] offsets() {
    return offsets;
  }

  public String getString(int row) {
    return new String(bytes, offsets[row], offsets[row + 1] - offsets[row], UTF_8);
  }

  @Override
  public TextColumn gather(int[] rows, int count) {
    int[] starts = new int[count + 1];
    long size = 0;
    for (int i = 0; i < count; i++) {
      size += offsets[rows[i] + 1] - offsets[rows[i]];
      starts[i + 1] = (int) size;
    }
    byte[] gathered = new byte[Capacity.checked(size)];
    for (int i = 0; i < count; i++) {
      System.arraycopy(bytes, offsets[rows[i]], gathered, starts[i], starts[i + 1] - starts[i]);
    }
    return new TextColumn(gathered, starts, count, gatherValidity(rows, count));
  }

  @Override
  TextColumn copyRange(int from, int to) {
    int[] starts = new int[to - from + 1];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = offsets[from + i] - offsets[from];
    }
    return new TextColumn(
        Arrays.copyOfRange(bytes, offsets[from], offsets[to]),
        starts,
        to - from,
        copyValidity(from, to));
  }

  @Override
  long valueBytes() {
    return bytes.length + 4L * offsets.length;
  }
}
