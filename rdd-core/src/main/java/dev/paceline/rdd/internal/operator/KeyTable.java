package dev.paceline.rdd.internal.operator;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A hash table that only grows, and numbers its keys in order of arrival.
 *
 * <p>A probe reads one array of hashes and entry numbers, and looks at a key only when the hash
 * matches. While all keys are integers that their hash identifies, it never looks at one, which
 * saves a cache miss per row over {@code HashMap}. Null is a key like any other.
 */
final class KeyTable {
  private static final int FIRST_BITS = 4;
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  /** Kinds of keys: within the first two, equal hashes mean equal keys. */
  private static final int INTS = 1;

  private static final int SMALL_LONGS = 2;
  private static final int OTHERS = 4;

  /** Each slot is a hash in the high half and an entry number plus one in the low, or zero. */
  private long[] slots = new long[1 << FIRST_BITS];

  private int shift = Integer.SIZE - FIRST_BITS;
  private @Nullable Object[] keysAndValues = new Object[1 << FIRST_BITS];
  private int size;
  private int kinds;

  int size() {
    return size;
  }

  @Nullable Object keyAt(int entry) {
    return keysAndValues[2 * entry];
  }

  @Nullable Object valueAt(int entry) {
    return keysAndValues[2 * entry + 1];
  }

  void setValueAt(int entry, @Nullable Object value) {
    keysAndValues[2 * entry + 1] = value;
  }

  /** Returns the entry of {@code key}, or a negative number if there is none. */
  int find(@Nullable Object key) {
    int hash = hash(key);
    int kind = kindOf(key);
    boolean hashDecides = kind == kinds && kind != OTHERS;
    int mask = slots.length - 1;
    for (int position = hash >>> shift; ; position = (position + 1) & mask) {
      long slot = slots[position];
      if (slot == 0) {
        return ~position;
      }
      int entry = (int) slot - 1;
      if ((int) (slot >>> 32) == hash && (hashDecides || equal(key, keysAndValues[2 * entry]))) {
        return entry;
      }
    }
  }

  /** Adds a key, for which {@link #find} has just returned {@code miss}. */
  void add(int miss, @Nullable Object key, @Nullable Object value) {

    kinds |= kindOf(key);
    keysAndValues[2 * size] = key;
    keysAndValues[2 * size + 1] = value;
    slots[~miss] = (long) hash(key) << 32 | ++size;
    if (2 * size == slots.length) {
      grow();
    }
  }

  /** Returns the heap of the table without its keys and values, at the peak of its next growth. */
  long overheadBytes() {
    return 2L * slots.length * (Long.BYTES + Integer.BYTES);
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    shift--;
    int mask = slots.length - 1;
    for (long slot : old) {
      if (slot != 0) {
        int position = (int) (slot >>> 32) >>> shift;
        while (slots[position] != 0) {
          position = (position + 1) & mask;
        }
        slots[position] = slot;
      }
    }
    keysAndValues = Arrays.copyOf(keysAndValues, slots.length);
  }

  /** Multiplying by an odd number spreads the hash over the high bits and loses none of it. */
  private static int hash(@Nullable Object key) {
    return Keys.hashCode(key) * GOLDEN_RATIO;
  }

  private static int kindOf(@Nullable Object key) {
    if (key instanceof Long number) {
      return number >>> 32 == 0 ? SMALL_LONGS : OTHERS;
    }
    return key instanceof Integer ? INTS : OTHERS;
  }

  private static boolean equal(@Nullable Object key, @Nullable Object other) {
    return key instanceof String text ? text.equals(other) : Objects.equals(key, other);
  }
}
