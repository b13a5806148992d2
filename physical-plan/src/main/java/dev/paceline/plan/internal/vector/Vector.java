package dev.paceline.plan.internal.vector;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;

/**
 * One column of some {@link Rows}: position {@code i} is row {@code selection.row(i)} of the
 * column.
 */
public record Vector(Column column, Selection selection) {
  public static Vector of(Column column) {
    return new Vector(column, Selection.FROM_START);
  }

  public boolean isNull(int position) {
    return column.isNull(selection.row(position));
  }

  /** The first {@code count} positions as a column of their own. */
  public Column materialize(int count) {
    return selection.isConsecutive()
        ? column.slice(selection.offset(), selection.offset() + count)
        : column.gather(selection.rows(), count);
  }

  /** Widens the stored values of an integer column, or the codes of a dictionary column. */
  public void readLongs(int count, long[] into) {
    IntegerColumn integers =
        column instanceof DictionaryColumn encoded ? encoded.codes() : (IntegerColumn) column;
    if (selection.isConsecutive()) {
      integers.read(selection.offset(), count, into);
    } else {
      integers.read(selection.rows(), count, into);
    }
  }

  /** Overwrites the value at each position that is null. */
  public void replaceNulls(int count, long[] values, long replacement) {
    long[] validity = column.validity();
    if (validity != null) {
      for (int i = 0; i < count; i++) {
        long present = -((validity[selection.row(i) >>> 6] >>> selection.row(i)) & 1);
        values[i] = (values[i] & present) | (replacement & ~present);
      }
    }
  }

  /** Whether working on each entry of a dictionary costs less than working on each of the rows. */
  public boolean hasSmallDictionary() {
    return column instanceof DictionaryColumn encoded
        && encoded.dictionary().length() <= Math.max(column.length(), 128);
  }
}
