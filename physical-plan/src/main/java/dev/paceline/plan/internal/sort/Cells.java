package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.runtime.Numerics;
import java.util.Arrays;

/** Compares single values, whatever the encodings of their columns. */
public final class Cells {
  private Cells() {}

  /** Compares two values that are not null, of the same storage and scale. */
  public static int compare(Column left, int leftRow, Column right, int rightRow) {
    if (left instanceof IntegerColumn a && right instanceof IntegerColumn b) {
      return Long.compare(a.getLong(leftRow), b.getLong(rightRow));
    }
    if (left instanceof DoubleColumn a) {
      return Numerics.compare(a.getDouble(leftRow), ((DoubleColumn) right).getDouble(rightRow));
    }
    if (left instanceof DictionaryColumn a) {
      return compare(a.dictionary(), a.code(leftRow), right, rightRow);
    }
    if (right instanceof DictionaryColumn b) {
      return compare(left, leftRow, b.dictionary(), b.code(rightRow));
    }
    if (left instanceof TextColumn a && right instanceof TextColumn b) {
      return Arrays.compareUnsigned(
          a.bytes(),
          a.offsets()[leftRow],
          a.offsets()[leftRow + 1],
          b.bytes(),
          b.offsets()[rightRow],
          b.offsets()[rightRow + 1]);
    }
    return wide(left, leftRow).compareTo(wide(right, rightRow));
  }

  /** Compares two values in the key's direction, with nulls at its end of the order. */
  public static int compare(SortKey key, Column left, int leftRow, Column right, int rightRow) {
    if (left.isNull(leftRow) || right.isNull(rightRow)) {
      int order = Boolean.compare(left.isNull(leftRow), right.isNull(rightRow));
      return key.nullsFirst() ? -order : order;
    }
    int order = compare(left, leftRow, right, rightRow);
    return key.descending() ? -order : order;
  }

  /** Whether two values tie in any order, as two nulls do. */
  public static boolean areSame(Column left, int leftRow, Column right, int rightRow) {
    if (left.isNull(leftRow) || right.isNull(rightRow)) {
      return left.isNull(leftRow) == right.isNull(rightRow);
    }
    return compare(left, leftRow, right, rightRow) == 0;
  }

  /** Sets the flag of each row but the first whose value differs from the one before. */
  public static void markChanges(Column column, boolean[] changes) {
    if (column instanceof IntegerColumn integers) {
      long[] values = integers.toLongs();
      for (int row = 1; row < values.length; row++) {
        changes[row] |= values[row] != values[row - 1];
      }
    } else if (column instanceof DictionaryColumn encoded) {
      // A dictionary may hold one text twice, so different codes prove nothing.
      for (int row = 1; row < column.length(); row++) {
        changes[row] |=
            encoded.code(row) != encoded.code(row - 1)
                && compare(column, row, column, row - 1) != 0;
      }
    } else {
      for (int row = 1; row < column.length(); row++) {
        changes[row] = changes[row] || compare(column, row, column, row - 1) != 0;
      }
    }
    for (int row = 1; column.mayHaveNulls() && row < column.length(); row++) {
      changes[row] |= column.isNull(row) != column.isNull(row - 1);
    }
  }

  /** A value of integral storage. */
  public static Int128 wide(Column column, int row) {
    return column instanceof WideColumn wide
        ? wide.get(row)
        : Int128.of(((IntegerColumn) column).getLong(row));
  }
}
