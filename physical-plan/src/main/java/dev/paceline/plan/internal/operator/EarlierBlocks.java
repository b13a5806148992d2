package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Capacity;
import org.jspecify.annotations.Nullable;

/**
 * What the probing rows have met so far, where they are joined with one block of the build side
 * after another. A row's verdict is due with the last block.
 */
final class EarlierBlocks {
  /** For a table that holds the whole build side. */
  static final EarlierBlocks NONE = new EarlierBlocks(0);

  private final long[] matched;
  private final long[] unknown;
  private boolean last = true;
  private long position;

  EarlierBlocks(long probeRows) {
    matched = new long[Capacity.checked((probeRows + Long.SIZE - 1) / Long.SIZE)];
    unknown = new long[matched.length];
  }

  long sizeInBytes() {
    return 2L * Long.BYTES * matched.length;
  }

  /** Starts again from the first probing row. */
  void startBlock(boolean isLast) {
    last = isLast;
    position = 0;
  }

  /**
   * Joins the flags of the next probing rows with those from earlier blocks, and returns whether
   * they are final.
   */
  boolean settle(boolean[] matchedNow, boolean @Nullable [] unknownNow, int count) {
    if (matched.length > 0) {
      join(matched, matchedNow, count);
      if (unknownNow != null) {
        join(unknown, unknownNow, count);
      }
      position += count;
    }
    return last;
  }

  private void join(long[] bits, boolean[] flags, int count) {
    for (int i = 0; i < count; i++) {
      long row = position + i;
      int word = (int) (row / Long.SIZE);
      bits[word] |= (flags[i] ? 1L : 0) << row;
      flags[i] = ((bits[word] >>> row) & 1) != 0;
    }
  }
}
