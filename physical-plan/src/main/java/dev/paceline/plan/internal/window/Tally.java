package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.Column;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Numbers the rows of a block that count, such as those that are not null, from zero. */
final class Tally {
  /** For each row, and for the end of the block, how many rows before it count. */
  final int[] before;

  Tally(int size, IntPredicate counts) {
    before = new int[size + 1];
    for (int row = 0; row < size; row++) {
      before[row + 1] = before[row] + (counts.test(row) ? 1 : 0);
    }
  }

  /** Counts the rows where none of the columns is null. */
  static Tally ofPresent(int size, List<Column> columns) {
    long[] present = Bits.allSet(size);
    for (Column column : columns) {
      long[] validity = column.validity();
      for (int word = 0; validity != null && word < present.length; word++) {
        present[word] &= validity[word];
      }
    }
    return new Tally(size, row -> Bits.get(present, row));
  }

  boolean counts(int row) {
    return before[row + 1] > before[row];
  }

  /** How many rows of a row's frame count. */
  int within(Ranges[] frame, int row) {
    int count = 0;
    for (Ranges piece : frame) {
      count += before[piece.ends[row]] - before[piece.starts[row]];
    }
    return count;
  }

  /** The rows that count, by their numbers. */
  int[] rows() {
    int size = before.length - 1;
    int[] rows = new int[before[size] + 1];
    for (int row = 0; row < size; row++) {
      rows[before[row]] = row;
    }
    return Arrays.copyOf(rows, before[size]);
  }
}
