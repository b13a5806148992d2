package dev.paceline.plan.internal.hash;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Bits;
import org.jspecify.annotations.Nullable;

/**
 * A set of words that is small enough to stay in cache, to reject most keys before a table is
 * touched.
 *
 * <p>If the words are dense enough it has a bit for each in their range. It is then exact, and a
 * word's rank among the set bits is a perfect hash, so no other table is needed. Otherwise it is a
 * Bloom filter with one hash.
 */
final class KeyBitmap {
  private static final int MAX_BITS_PER_KEY = 512;
  private static final int ALWAYS_AFFORDABLE_BITS = 1 << 18;
  private static final int MAX_BITS = 1 << 30;
  private static final int BLOOM_BITS_PER_KEY = 16;

  private final long[] bits;
  private final long min;
  private final long last;
  private final int shift;

  /** For an exact bitmap, the set bits before each element of {@code bits}, and then in all. */
  private final int @Nullable [] ranks;

  /** The set of the given words, leaving out {@link Words#NULL} unless {@code withNull}. */
  KeyBitmap(long[] words, int count, boolean withNull) {
    WordRange range = WordRange.of(words, count);
    min = range.isEmpty() ? 0 : range.min();
    last = range.isEmpty() ? 0 : range.max() - min;
    long affordable =
        Math.min(MAX_BITS, Math.max(ALWAYS_AFFORDABLE_BITS, (long) MAX_BITS_PER_KEY * count));
    if (last >= 0 && last < affordable && !(withNull && range.hasNull())) {
      shift = 0;
      bits = new long[Bits.words((int) last + 1)];
      for (int i = 0; i < count; i++) {
        if (words[i] != Words.NULL) {
          Bits.set(bits, (int) (words[i] - min));
        }
      }
      ranks = new int[bits.length + 1];
      for (int i = 0; i < bits.length; i++) {
        ranks[i + 1] = ranks[i] + Long.bitCount(bits[i]);
      }
    } else {
      int size =
          (int)
              Math.min(
                  MAX_BITS,
                  Math.max(
                      ALWAYS_AFFORDABLE_BITS / 4,
                      2 * Long.highestOneBit((long) BLOOM_BITS_PER_KEY * count)));
      shift = Words.shiftFor(size);
      bits = new long[Bits.words(size)];
      for (int i = 0; i < count; i++) {
        Bits.set(bits, (int) (Words.hash(words[i]) >>> shift));
      }
      ranks = null;
    }
  }

  boolean isExact() {
    return ranks != null;
  }

  /** The number of words in an exact set. */
  int size() {
    return requireNonNull(ranks)[bits.length];
  }

  /** How many words of an exact set are below one that is in it. */
  int rank(long word) {
    int at = (int) (word - min);
    return requireNonNull(ranks)[at >>> 6] + Long.bitCount(bits[at >>> 6] & ((1L << at) - 1));
  }

  /** Writes the positions of the words that may be in the set, and returns their number. */
  int select(long[] words, int count, int[] positions) {
    return isExact()
        ? selectExactly(words, count, positions)
        : selectByHash(words, count, positions);
  }

  // Both loops are free of branches, which would mispredict whenever the set is selective.
  private int selectExactly(long[] words, int count, int[] positions) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      long at = words[i] - min;
      long inRange = ~(at | (last - at)) >> 63;
      positions[found] = i;
      found += (int) ((bits[(int) (at & inRange) >>> 6] >>> at) & inRange & 1);
    }
    return found;
  }

  private int selectByHash(long[] words, int count, int[] positions) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      int at = (int) (Words.hash(words[i]) >>> shift);
      positions[found] = i;
      found += (int) (bits[at >>> 6] >>> at) & 1;
    }
    return found;
  }
}
