package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A stretch of the bit string that orders rows: a number of some width, or a text. */
sealed interface KeyPart {
  /** Unsigned codes of {@code bits} bits, by row. */
  final class Fixed implements KeyPart {
    final long[] codes;
    final int bits;

    /** Takes over signed values, and strips the bits at either end that tell no rows apart. */
    Fixed(long[] values, Column nulls, boolean descending) {
      codes = values;
      int present = 0;
      while (present < values.length - 1 && nulls.isNull(present)) {
        present++;
      }
      // Another part orders the nulls, so they need only tie, and not stretch the range.
      Vector.of(nulls).replaceNulls(values.length, values, values[present]);
      long min = values[0];
      long max = values[0];
      long differing = 0;
      for (long value : values) {
        min = value < min ? value : min;
        max = value > max ? value : max;
        differing |= value ^ values[0];
      }
      int shift = Long.numberOfTrailingZeros(differing);
      bits = differing == 0 ? 0 : Long.SIZE - Long.numberOfLeadingZeros(max - min) - shift;
      for (int row = 0; row < values.length; row++) {
        values[row] = (descending ? max - values[row] : values[row] - min) >>> shift;
      }
    }

    /** One bit that puts the nulls at one end. */
    Fixed(Column nulls, boolean nullsFirst) {
      codes = new long[nulls.length()];
      bits = 1;
      for (int row = 0; row < codes.length; row++) {
        codes[row] = nulls.isNull(row) == nullsFirst ? 0 : 1;
      }
    }
  }

  /** Bytes, of which each row has its own number. */
  record Bytes(TextColumn text, boolean descending) implements KeyPart {}

  /** The parts of one key over a column that has rows. */
  static List<KeyPart> of(Column column, SortKey key) {
    List<KeyPart> parts = new ArrayList<>();
    int count = column.length();
    if (column.nullCount() > 0) {
      parts.add(new Fixed(column, key.nullsFirst()));
    }
    if (column instanceof TextColumn text) {
      parts.add(new Bytes(text, key.descending()));
    } else if (column instanceof DictionaryColumn encoded) {
      parts.add(ofDictionary(encoded, key));
    } else if (column instanceof WideColumn wide) {
      long[] low = new long[count];
      Arrays.setAll(low, row -> wide.low()[row] ^ Long.MIN_VALUE);
      parts.add(new Fixed(Arrays.copyOf(wide.high(), count), column, key.descending()));
      parts.add(new Fixed(low, column, key.descending()));
    } else {
      long[] values = new long[count];
      Prefixes.read(Vector.of(column), count, key, values);
      parts.add(new Fixed(values, column, false));
    }
    return parts;
  }

  private static KeyPart ofDictionary(DictionaryColumn column, SortKey key) {
    if (column.dictionary().length() > column.length()) {
      return new Bytes(column.flatten(), key.descending());
    }
    int[] ranks = RowOrder.denseRanks(column.dictionary());
    long[] values = column.codes().toLongs();
    for (int row = 0; row < values.length; row++) {
      values[row] = ranks[(int) values[row]];
    }
    return new Fixed(values, column, key.descending());
  }
}
