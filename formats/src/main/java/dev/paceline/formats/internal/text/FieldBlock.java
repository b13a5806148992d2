package dev.paceline.formats.internal.text;

import java.util.Arrays;

/**
 * Some rows of fields, as ranges of a buffer. It is filled and read by one thread, and reused.
 *
 * <p>Field {@code f} of row {@code r} runs from {@code bounds[r * stride + 2 * f]} up to the number
 * after that. An empty range is a null, unless it is at {@link #EMPTY_TEXT}. At least {@link
 * #SLACK} bytes follow every field, so a reader can load whole words.
 */
public final class FieldBlock {
  /** Where a quoted empty field is. No other field starts there. */
  public static final int EMPTY_TEXT = 0;

  public static final int SLACK = 24;

  private static final int NULL = 1;

  public final int stride;
  public byte[] bytes = new byte[0];
  public int[] bounds = new int[0];
  public int rows;

  public FieldBlock(int width) {
    stride = 2 * width;
  }

  public int start(int row, int field) {
    return bounds[row * stride + 2 * field];
  }

  public int end(int row, int field) {
    return bounds[row * stride + 2 * field + 1];
  }

  /** Fills the row after the last with nulls, from a field on. */
  public void padRow(int fields) {
    int end = (rows + 1) * stride;
    if (end > bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * end);
    }
    Arrays.fill(bounds, Math.min(end, rows * stride + 2 * fields), end, NULL);
  }

  public void clearRow(int row) {
    Arrays.fill(bounds, row * stride, (row + 1) * stride, NULL);
  }

  public void replaceWithNull(byte[] text) {
    for (int i = 0; i < rows * stride; i += 2) {
      if (Arrays.equals(bytes, bounds[i], bounds[i + 1], text, 0, text.length)) {
        bounds[i] = NULL;
        bounds[i + 1] = NULL;
      }
    }
  }

  public boolean isNull(int row, int field) {
    return start(row, field) == end(row, field) && start(row, field) != EMPTY_TEXT;
  }
}
