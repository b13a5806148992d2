package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.ShortColumn;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.util.HashMap;
import java.util.Map;

/**
 * All that a kernel's code assumes about one column.
 *
 * @param encoding the column's class, or for a dictionary column the class of its codes
 * @param leader the first of the kernel's columns that has the same selection
 */
record ColumnLayout(
    Class<? extends Column> encoding,
    boolean dictionary,
    boolean nullable,
    boolean consecutive,
    int leader) {
  /** The layouts of the given columns, by column index. */
  static Map<Integer, ColumnLayout> of(Rows rows, int[] columns) {
    Map<Integer, ColumnLayout> layouts = new HashMap<>();
    for (int index : columns) {
      Vector vector = rows.vector(index);
      layouts.put(
          index,
          new ColumnLayout(
              encodingOf(vector.column()),
              vector.column() instanceof DictionaryColumn,
              vector.column().mayHaveNulls(),
              vector.selection().isConsecutive(),
              leaderOf(rows, columns, vector)));
    }
    return layouts;
  }

  /**
   * Whether the column still has this layout. It allocates nothing, as it runs for every vector.
   */
  boolean describes(Rows rows, int index) {
    Vector vector = rows.vector(index);
    Column column = vector.column();
    return encodingOf(column) == encoding
        && (column instanceof DictionaryColumn) == dictionary
        && column.mayHaveNulls() == nullable
        && vector.selection().isConsecutive() == consecutive
        && vector.selection() == rows.vector(leader).selection();
  }

  /** The Java type of an element of the values, or of a dictionary column's codes. */
  Class<?> elementType() {
    if (encoding == DoubleColumn.class) {
      return double.class;
    }
    return switch (bits()) {
      case Byte.SIZE -> byte.class;
      case Short.SIZE -> short.class;
      case Integer.SIZE -> int.class;
      default -> long.class;
    };
  }

  /** The width of a column of whole numbers. */
  int bits() {
    if (encoding == ByteColumn.class) {
      return Byte.SIZE;
    }
    if (encoding == ShortColumn.class) {
      return Short.SIZE;
    }
    if (encoding == IntColumn.class) {
      return Integer.SIZE;
    }
    return encoding == WideColumn.class ? 2 * Long.SIZE : Long.SIZE;
  }

  private static Class<? extends Column> encodingOf(Column column) {
    return column instanceof DictionaryColumn encoded
        ? encoded.codes().getClass()
        : column.getClass();
  }

  private static int leaderOf(Rows rows, int[] columns, Vector vector) {
    int at = 0;
    while (rows.vector(columns[at]).selection() != vector.selection()) {
      at++;
    }
    return columns[at];
  }
}
