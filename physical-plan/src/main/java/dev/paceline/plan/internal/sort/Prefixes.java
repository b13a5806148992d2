package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;

/**
 * The start of a sort key as a signed long. A row with a smaller prefix sorts earlier; rows with
 * equal prefixes may still differ.
 */
public final class Prefixes {
  private Prefixes() {}

  public static void read(Vector vector, int count, SortKey key, long[] into) {
    Column column = vector.column();
    Selection selection = vector.selection();
    if (column instanceof IntegerColumn) {
      vector.readLongs(count, into);
    } else if (column instanceof DoubleColumn doubles) {
      for (int i = 0; i < count; i++) {
        into[i] = Numerics.orderedBits(doubles.getDouble(selection.row(i)) + 0.0);
      }
    } else if (column instanceof WideColumn wide) {
      for (int i = 0; i < count; i++) {
        Int128 value = wide.get(selection.row(i));
        into[i] = value.fitsLong() ? value.low() : (value.high() >> 63) ^ Long.MAX_VALUE;
      }
    } else if (column instanceof DictionaryColumn encoded) {
      vector.readLongs(count, into);
      for (int i = 0; i < count; i++) {
        into[i] = eightBytes(encoded.dictionary(), (int) into[i], 0) ^ Long.MIN_VALUE;
      }
    } else {
      for (int i = 0; i < count; i++) {
        into[i] = eightBytes((TextColumn) column, selection.row(i), 0) ^ Long.MIN_VALUE;
      }
    }
    for (int i = 0; key.descending() && i < count; i++) {
      into[i] = ~into[i];
    }
    vector.replaceNulls(count, into, key.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE);
  }

  /** The bytes of a text after the first few, the earliest highest, with zeros past its end. */
  static long eightBytes(TextColumn text, int row, int skipped) {
    return Long.reverseBytes(
        Utf8.wordBefore(text.bytes(), text.offsets()[row] + skipped, text.offsets()[row + 1]));
  }
}
