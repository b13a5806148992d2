package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.ShortColumn;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;

/**
 * A set of words that is small enough to stay in cache, to reject most keys before a table is
 * touched.
 *
 * <p>If the words are dense enough, a word's low bits are its place in the bitmap, and no two share
 * one. The set is then exact within its range, and a word's rank among the set bits is a perfect
 * hash, so no other table is needed. Otherwise it is a Bloom filter with one hash.
 */
final class KeyBitmap {
  private static final int MAX_BITS_PER_KEY = 512;
  private static final int ALWAYS_AFFORDABLE_BITS = 1 << 18;
  private static final int MAX_BITS = 1 << 30;

  /** Beyond this size a bitmap may be no larger than the hash table that it stands in for. */
  private static final int MAX_ROOMY_BITS = 1 << 26;

  private static final int LEAN_BITS_PER_KEY = 64;

  /** Makes it unlikely that a word which is not in the set falls on a set bit. */
  private static final int SPARSE_BITS_PER_KEY = 16;

  private static final int MAX_SPARE_BITS = 1 << 22;
  private static final int MIN_BITS = 1 << 12;

  private final int[] bits;
  private final WordRange range;

  private final boolean exact;

  /** The set of the given words, leaving out {@link Words#NULL} unless {@code withNull}. */
  KeyBitmap(long[] words, int count, boolean withNull) {
    range = WordRange.of(words, count);
    long last = range.isEmpty() ? 0 : range.max() - range.min();
    long roomy = Math.min(MAX_ROOMY_BITS, (long) MAX_BITS_PER_KEY * count);
    long affordable =
        Math.min(
            MAX_BITS,
            Math.max(Math.max(ALWAYS_AFFORDABLE_BITS, roomy), (long) LEAN_BITS_PER_KEY * count));
    long sparse = (long) SPARSE_BITS_PER_KEY * count;
    exact = last >= 0 && last < affordable && !(withNull && range.hasNull());
    long wanted =
        exact
            ? Math.max(last + 1, Math.min(sparse, MAX_SPARE_BITS))
            : Math.max(sparse, ALWAYS_AFFORDABLE_BITS);
    bits =
        new int
            [(int)
                (2
                    * Long.highestOneBit(Math.min(MAX_BITS, Math.max(MIN_BITS, wanted)) - 1)
                    / Integer.SIZE)];
    addAll(words, count, withNull);
  }

  private void addAll(long[] words, int count, boolean withNull) {
    for (int i = 0; i < count; i++) {
      if (withNull || words[i] != Words.NULL) {
        int place = exact ? (int) words[i] : hashedPlace(words[i]);
        bits[element(bits, place)] |= 1 << place;
      }
    }
  }

  WordRange range() {
    return range;
  }

  boolean isExact() {
    return exact;
  }

  /** For an exact set, the set bits before each element of the bitmap, and then in all. */
  int[] ranks() {
    int[] ranks = new int[bits.length + 1];
    int total = 0;
    for (int i = 0; i < bits.length; i++) {
      total += Integer.bitCount(bits[i]);
      ranks[i + 1] = total;
    }
    return ranks;
  }

  /**
   * For a word whose bit is set, its number among the set's words, or {@link Words#NO_ID} if it
   * only shares the bit.
   */
  int rank(int[] ranks, long word) {
    int element = element(bits, (int) word);
    int rank = ranks[element] + Integer.bitCount(bits[element] & ((1 << (int) word) - 1));
    return word >= range.min() && word <= range.max() ? rank : Words.NO_ID;
  }

  /** Writes the positions of the words that may be in the set, and returns their number. */
  int select(long[] words, int count, int[] positions) {
    int found = 0;
    if (isExact()) {
      for (int i = 0; i < count; i++) {
        found = test(bits, (int) words[i], i, positions, found);
      }
    } else {
      for (int i = 0; i < count; i++) {
        found = test(bits, hashedPlace(words[i]), i, positions, found);
      }
    }
    return found;
  }

  /** Whether {@link #select(Vector, int, int[])} can test a column without making words of it. */
  boolean readsDirectly(Column column) {
    return isExact()
        && !column.mayHaveNulls()
        && (column instanceof IntColumn || column instanceof ShortColumn);
  }

  int select(Vector vector, int count, int[] positions) {
    Selection selection = vector.selection();
    if (vector.column() instanceof IntColumn ints) {
      return selection.isConsecutive()
          ? selectRange(bits, ints.values(), selection.offset(), count, positions)
          : selectListed(bits, ints.values(), selection.rows(), count, positions);
    }
    short[] shorts = ((ShortColumn) vector.column()).values();
    return selection.isConsecutive()
        ? selectRange(bits, shorts, selection.offset(), count, positions)
        : selectListed(bits, shorts, selection.rows(), count, positions);
  }

  /** The same for rows of which few are expected to pass. */
  int selectFew(Vector vector, int count, int[] positions) {
    if (!(vector.column() instanceof IntColumn ints) || !vector.selection().isConsecutive()) {
      return select(vector, count, positions);
    }
    int[] set = bits;
    int[] values = ints.values();
    int offset = vector.selection().offset();
    int found = 0;
    for (int i = 0; i < count; i++) {
      int place = values[offset + i];
      if (((set[element(set, place)] >>> place) & 1) != 0) {
        positions[found++] = i;
      }
    }
    return found;
  }

  /** Whether a word may be in the set. */
  boolean mayHold(long word) {
    int place = isExact() ? (int) word : hashedPlace(word);
    return ((bits[element(bits, place)] >>> place) & 1) != 0;
  }

  private static int selectRange(int[] bits, int[] values, int offset, int count, int[] positions) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      found = test(bits, values[offset + i], i, positions, found);
    }
    return found;
  }

  private static int selectRange(
      int[] bits, short[] values, int offset, int count, int[] positions) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      found = test(bits, values[offset + i], i, positions, found);
    }
    return found;
  }

  private static int selectListed(
      int[] bits, int[] values, int[] rows, int count, int[] positions) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      found = test(bits, values[rows[i]], i, positions, found);
    }
    return found;
  }

  private static int selectListed(
      int[] bits, short[] values, int[] rows, int count, int[] positions) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      found = test(bits, values[rows[i]], i, positions, found);
    }
    return found;
  }

  /**
   * Takes no branch, which would mispredict whenever the set is selective. Masking by an array's
   * own length, a power of two, spares the bounds check.
   */
  private static int test(int[] bits, int place, int position, int[] positions, int found) {
    positions[found & (positions.length - 1)] = position;
    return found + ((bits[element(bits, place)] >>> place) & 1);
  }

  private static int element(int[] bits, int place) {
    return (place >>> 5) & (bits.length - 1);
  }

  private static int hashedPlace(long word) {
    return (int) (Words.hash(word) >>> 32);
  }
}
