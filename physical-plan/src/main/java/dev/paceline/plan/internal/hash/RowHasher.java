package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * Sends rows to partitions by the hash of some columns. The hash depends on values alone, not on
 * how they are encoded, so that equal keys meet whichever task, table or machine they come from.
 */
public final class RowHasher {
  /** Differs from the tables' own hash, which would otherwise see only a slice of its range. */
  private static final long MULTIPLIER = 0xD6E8FEB86659FD93L;

  private RowHasher() {}

  /** The hash of each row. */
  public static long[] hashes(Batch batch, List<Integer> columns) {
    int count = batch.rowCount();
    long[] hashes = new long[count];
    long[] values = new long[count];
    for (int column : columns) {
      Vector vector = Vector.of(batch.column(column));
      read(vector, count, values);
      vector.replaceNulls(count, values, Words.NULL);
      for (int row = 0; row < count; row++) {
        long once = (hashes[row] + values[row]) * MULTIPLIER;
        hashes[row] = (once ^ (once >>> 32)) * MULTIPLIER;
      }
    }
    return hashes;
  }

  /** The partition of each row. */
  public static int[] partitions(Batch batch, List<Integer> columns, int partitionCount) {
    int count = batch.rowCount();
    long[] hashes = hashes(batch, columns);
    int[] partitions = new int[count];
    for (int row = 0; row < count; row++) {
      partitions[row] = (int) (((hashes[row] >>> 32) * partitionCount) >>> 32);
    }
    return partitions;
  }

  private static void read(Vector vector, int count, long[] values) {
    Column column = vector.column();
    if (column instanceof IntegerColumn) {
      vector.readLongs(count, values);
    } else if (column instanceof WideColumn wide) {
      System.arraycopy(wide.low(), 0, values, 0, count);
    } else if (column instanceof DoubleColumn doubles) {
      Arrays.setAll(values, row -> Numerics.keyBits(doubles.getDouble(row)));
    } else if (column instanceof TextColumn text) {
      Arrays.setAll(values, row -> hash(text, row));
    } else {
      DictionaryColumn encoded = (DictionaryColumn) column;
      TextColumn dictionary = encoded.dictionary();
      if (vector.hasSmallDictionary()) {
        long[] byCode = new long[dictionary.length()];
        Arrays.setAll(byCode, code -> hash(dictionary, code));
        Arrays.setAll(values, row -> byCode[encoded.code(row)]);
      } else {
        Arrays.setAll(values, row -> hash(dictionary, encoded.code(row)));
      }
    }
  }

  private static long hash(TextColumn text, int row) {
    return TextInterner.hash(text.bytes(), text.offsets()[row], text.offsets()[row + 1]);
  }
}
