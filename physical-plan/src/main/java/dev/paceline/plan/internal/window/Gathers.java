package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;

/** Gathers rows, of which some may be missing. */
final class Gathers {
  /** Stands for a row whose value is null. */
  static final int NULL = -1;

  private Gathers() {}

  static Column orNull(DataType type, Column column, int[] rows) {
    int[] shifted = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      shifted[i] = rows[i] + 1;
    }
    return Columns.withNullFirst(type, column).gather(shifted, shifted.length);
  }
}
