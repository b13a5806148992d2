package dev.paceline.formats.internal.csv;

import java.io.Serializable;

/**
 * Where a scan ends a chunk, which bounds the memory of a task. A chunk may pass a limit by a block
 * of rows.
 *
 * @param cells rows times columns
 * @param bytes of CSV text
 */
public record ChunkLimits(int rows, int cells, long bytes) implements Serializable {
  static final ChunkLimits NONE =
      new ChunkLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);

  private static final int MAX_ROWS = 3 << 15;
  private static final long MAX_BYTES = 24 << 20;

  /** Limits under which tasks on all threads together take a small share of the memory. */
  public static ChunkLimits within(long memoryLimit, int threads) {
    long bytes = Math.max(1 << 20, Math.min(MAX_BYTES, memoryLimit / threads / 12));
    return new ChunkLimits(MAX_ROWS, (int) (bytes / 6), bytes);
  }

  /** About the most that a task holds: values as collected, as columns, and as written. */
  public long bytesPerTask() {
    return 3 * bytes;
  }

  /** The rows that fit in a chunk of a file. */
  int rowsOf(Layout layout) {
    long byBytes = bytes / Math.max(1, layout.bytesPerRow());
    return (int)
        Math.max(
            1, Math.min(Math.min(rows, byBytes), cells / Math.max(1, layout.columns().size())));
  }
}
