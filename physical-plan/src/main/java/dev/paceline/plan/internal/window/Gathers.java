package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import java.util.List;

/** Gathers rows, of which some may be missing. */
final class Gathers {
  /** Stands for a row whose value is null. */
  static final int NULL = -1;

  private Gathers() {}

  /** The column with a null row in front, so that row {@code r + 1} is row {@code r} or NULL. */
  static Column withNullFirst(DataType type, Column column) {
    return Columns.concat(type, List.of(Columns.nulls(type, 1), column));
  }

  static Column orNull(DataType type, Column column, int[] rows) {
    int[] shifted = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      shifted[i] = rows[i] + 1;
    }
    return withNullFirst(type, column).gather(shifted, shifted.length);
  }
}
