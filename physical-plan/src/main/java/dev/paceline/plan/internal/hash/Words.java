package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Capacity;

/**
 * Keys as longs. Each key column maps its values one-to-one onto words, so that tables never see
 * types, encodings or nulls. A whole number is its own word and a double's word is its bits, except
 * in a small reserved range at the bottom, whose words a {@link KeyDomain} hands out.
 */
final class Words {
  static final long NULL = Long.MIN_VALUE;

  static final long FIRST_ASSIGNED = NULL + 1;
  static final long FIRST_PLAIN = NULL + (1L << 32);

  /**
   * Stands for a value that is looked up, but that cannot be in the table. Its low bits are those
   * of -1, so that in a bitmap it does not fall on the words of texts, which count up from zero.
   */
  static final long ABSENT = FIRST_PLAIN - 1;

  /** The id of a key that is not in an index. */
  static final int NO_ID = -1;

  /** The keys from which a hash table no longer stays in a core's own cache. */
  static final int KEYS_BEYOND_CACHE = 1 << 16;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private Words() {}

  /** A hash whose upper bits are the good ones. */
  static long hash(long word) {
    long once = word * GOLDEN_RATIO;
    return (once ^ (once >>> 32)) * GOLDEN_RATIO;
  }

  /** The shift that turns a hash into an index below the given power of two. */
  static int shiftFor(int capacity) {
    return Long.numberOfLeadingZeros(capacity - 1L);
  }

  /** A power of two that is more than twice the number of keys. */
  static int capacityFor(int keys) {
    return Capacity.checked(Long.highestOneBit(Math.max(keys, 8)) * 4);
  }
}
