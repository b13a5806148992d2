package dev.paceline.plan.internal.operator;

import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import org.jspecify.annotations.Nullable;

/** Skips some rows, passes on some more, and then stops reading. */
public final class RowRange implements RowSource {
  private final RowSource input;
  private final RowPicker picker = new RowPicker();
  private long toSkip;
  private long remaining;

  public RowRange(RowSource input, long offset, long count) {
    this.input = input;
    toSkip = offset;
    remaining = count;
  }

  @Override
  public @Nullable Rows next() {
    Rows rows;
    while (remaining > 0 && (rows = input.next()) != null) {
      int skipped = (int) Math.min(toSkip, rows.count());
      toSkip -= skipped;
      if (skipped < rows.count()) {
        int count = (int) Math.min(remaining, rows.count() - skipped);
        remaining -= count;
        return picker.range(rows, skipped, count);
      }
    }
    return null;
  }
}
