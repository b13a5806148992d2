package dev.paceline.plan.internal.vector;

import dev.paceline.columnar.internal.Column;
import org.jspecify.annotations.Nullable;

/**
 * Puts vectors that were cut from the same columns together again, so that whoever wants large
 * batches copies their rows once or not at all. Unlike other rows, these may be over {@link
 * Rows#MAX_COUNT}.
 */
final class Stretches {
  private static final int MAX_ROWS = 1 << 16;
  private static final int MAX_BYTES = 4 << 20;

  private final RowSource input;

  /** Read ahead, and good until the input is asked for more. */
  private @Nullable Rows pending;

  Stretches(RowSource input) {
    this.input = input;
  }

  @Nullable Rows next() {
    Rows stretch = pending != null ? pending : input.next();
    pending = null;
    if (stretch == null) {
      return null;
    }
    int most = mostRows(stretch);
    while (stretch.count() < most) {
      Rows next = input.next();
      if (next == null || !continues(stretch, next)) {
        pending = next;
        break;
      }
      stretch = stretch.longerBy(next.count());
    }
    return stretch;
  }

  /** Zero if a selection is a list, whose buffer reading ahead would overwrite. */
  private static int mostRows(Rows rows) {
    long bytesPerRow = 1;
    for (int i = 0; i < rows.width(); i++) {
      if (!rows.vector(i).selection().isConsecutive()) {
        return 0;
      }
      Column column = rows.vector(i).column();
      bytesPerRow += column.sizeInBytes() / column.length();
    }
    return (int) Math.min(MAX_ROWS, MAX_BYTES / bytesPerRow);
  }

  private static boolean continues(Rows first, Rows next) {
    for (int i = 0; i < first.width(); i++) {
      Vector before = first.vector(i);
      Vector after = next.vector(i);
      if (after.column() != before.column()
          || !after.selection().isConsecutive()
          || after.selection().offset() != before.selection().offset() + first.count()) {
        return false;
      }
    }
    return true;
  }
}
