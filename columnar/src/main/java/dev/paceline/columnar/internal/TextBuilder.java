package dev.paceline.columnar.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Builds a {@link TextColumn}. */
public final class TextBuilder extends ColumnBuilder {
  private byte[] bytes;
  private int[] offsets;
  private long maxBytes = Long.MAX_VALUE;

  /** A {@link #bounded} builder has no room for another row. */
  public static final class Full extends RuntimeException {
    private final int rows;

    private Full(int rows) {
      super(null, null, false, false);
      this.rows = rows;
    }

    /** How many it has taken, which is at least one. */
    public int rows() {
      return rows;
    }
  }

  public TextBuilder(int expectedRows) {
    this(expectedRows, 0);
  }

  public TextBuilder(int expectedRows, int expectedBytes) {
    bytes = new byte[expectedBytes];
    offsets = new int[expectedRows + 1];
  }

  /**
   * A builder that throws {@link Full} at any row but the first, rather than grow for more than
   * {@code maxBytes}. It looks only when it grows, and so may hold up to twice as much.
   */
  public static TextBuilder bounded(int expectedRows, long maxBytes) {
    TextBuilder builder = new TextBuilder(expectedRows);
    builder.maxBytes = maxBytes;
    return builder;
  }

  /** Appends the UTF-8 bytes from {@code from} up to {@code to}. */
  public void append(byte[] source, int from, int to) {
    int start = offsets[size];
    long end = (long) start + to - from;
    if (end > bytes.length) {
      growTo(end);
    }
    if (size + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, Capacity.grown(offsets.length, size + 2L));
    }
    System.arraycopy(source, from, bytes, start, to - from);
    offsets[++size] = (int) end;
  }

  private void growTo(long end) {
    if (end > maxBytes && size > 0) {
      throw new Full(size);
    }
    bytes = Arrays.copyOf(bytes, Capacity.grown(bytes.length, end));
  }

  public void append(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    append(encoded, 0, encoded.length);
  }

  @Override
  public TextColumn build() {
    return new TextColumn(bytes, offsets, size, builtValidity());
  }

  /**
   * Reads both ends of the row before each of some row numbers into the cache, and overwrites them.
   */
  void prefetch(int[] rows, int count) {
    for (int i = 0; i < count; i++) {
      int start = offsets[Math.max(0, rows[i] - 1)];
      int last = Math.max(0, offsets[rows[i]] - 1);
      rows[i] = bytes[Math.min(start, last)] + bytes[last];
    }
  }

  /** Whether an earlier row holds the given bytes. */
  boolean matches(int row, byte[] source, int from, int to) {
    return Arrays.equals(bytes, offsets[row], offsets[row + 1], source, from, to);
  }

  @Override
  void appendZero() {
    append(bytes, 0, 0);
  }

  @Override
  void appendPresent(Column column, int row) {
    if (column instanceof DictionaryColumn encoded) {
      appendPresent(encoded.dictionary(), encoded.code(row));
    } else {
      TextColumn text = (TextColumn) column;
      append(text.bytes(), text.offsets()[row], text.offsets()[row + 1]);
    }
  }
}
