package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.IntegerColumn;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Proof that some whole numbers are all different: one bit for each, over a dense range.
 *
 * @param firstWord the number that the first bit stands for, divided by 64
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record UniquenessProof(long firstWord, long[] words) implements Serializable {
  private static final int MAX_WORDS = 1 << 19;
  private static final int MAX_WORDS_PER_KEY = 4;
  private static final int TRIAL_ROWS = 4096;

  /** Null if a present value repeats, or the values are too sparse for a bitmap. */
  static @Nullable UniquenessProof of(IntegerColumn column, long min, long max) {
    long firstWord = min >> 6;
    long size = (max >> 6) - firstWord + 1;
    if (size > Math.min(MAX_WORDS, (long) MAX_WORDS_PER_KEY * column.length())
        || (size > TRIAL_ROWS && repeatsEarly(column))) {
      return null;
    }
    long[] words = new long[(int) size];
    for (int row = 0; row < column.length(); row++) {
      if (!column.isNull(row)) {
        int bit = (int) (column.getLong(row) - (firstWord << 6));
        if (Bits.get(words, bit)) {
          return null;
        }
        Bits.set(words, bit);
      }
    }
    return new UniquenessProof(firstWord, words);
  }

  /** Amounts and times nearly always do, which spares them a large bitmap. */
  private static boolean repeatsEarly(IntegerColumn column) {
    if (column.mayHaveNulls()) {
      return false;
    }
    long[] first = new long[Math.min(TRIAL_ROWS, column.length())];
    column.read(0, first.length, first);
    Arrays.sort(first);
    for (int i = 1; i < first.length; i++) {
      if (first[i] == first[i - 1]) {
        return true;
      }
    }
    return false;
  }

  /** Null if two of the bitmaps share a value, or they lie too far apart. */
  static @Nullable UniquenessProof union(List<UniquenessProof> bitmaps) {
    long firstWord = Long.MAX_VALUE;
    long endWord = Long.MIN_VALUE;
    for (UniquenessProof bitmap : bitmaps) {
      firstWord = Math.min(firstWord, bitmap.firstWord);
      endWord = Math.max(endWord, bitmap.firstWord + bitmap.words.length);
    }
    if (endWord - firstWord > MAX_WORDS) {
      return null;
    }
    long[] words = new long[(int) (endWord - firstWord)];
    for (UniquenessProof bitmap : bitmaps) {
      int at = (int) (bitmap.firstWord - firstWord);
      for (long word : bitmap.words) {
        if ((words[at] & word) != 0) {
          return null;
        }
        words[at++] |= word;
      }
    }
    return new UniquenessProof(firstWord, words);
  }
}
