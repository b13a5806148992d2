package dev.paceline.rdd.internal.operator;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A hash table that only grows, and numbers its keys in order of arrival. Its users keep their
 * values by those numbers.
 *
 * <p>What makes a {@code HashMap} slow is following references to keys that lie all over the heap.
 * Here a probe reads one array of hashes and entry numbers, and the commonest keys need no more:
 * integers are told apart by their hash alone, and short strings by a copy of their characters in a
 * second array. Null is a key like any other.
 */
final class KeyTable {
  /** How many searches can be prepared at a time. */
  static final int BATCH = 64;

  private static final int FIRST_BITS = 4;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** Two longs hold this many Latin-1 characters, and their number. */
  private static final int MAX_SHORT_TEXT = 15;

  /** Kinds of keys: within the first two, equal hashes mean equal keys. */
  private static final int INTS = 1;

  private static final int SMALL_LONGS = 2;
  private static final int OTHERS = 4;

  /** Each slot is a hash in the high half and an entry number plus one in the low, or zero. */
  private long[] slots = new long[1 << FIRST_BITS];

  /** Two longs for each entry, zero unless its key is a short text. Empty until one is met. */
  private long[] texts = {};

  private int shift = Integer.SIZE - FIRST_BITS;
  private final PagedList keys = new PagedList();
  private int kinds;

  // The searches that have been prepared. A tail of zero means that the key is no short text.
  private final int[] hashes = new int[BATCH];
  private final long[] heads = new long[BATCH];
  private final long[] tails = new long[BATCH];
  private int missedSearch;
  private int missedPosition;

  int size() {
    return keys.size();
  }

  @Nullable Object keyAt(int entry) {
    return keys.get(entry);
  }

  /** Returns the entry of {@code key}, or -1 if there is none. */
  int find(@Nullable Object key) {
    prepare(0, key);
    return find(0, key);
  }

  /** Hashes a key, for the search of that number below {@link #BATCH}. */
  void prepare(int search, @Nullable Object key) {
    if (!(key instanceof String text && prepareShort(search, text))) {
      // Multiplying by an odd number spreads the hash over the high bits and loses none of it.
      hashes[search] = Keys.hashCode(key) * (int) (GOLDEN_RATIO >>> 32);
      heads[search] = 0;
      tails[search] = 0;
    }
  }

  private boolean prepareShort(int search, String text) {
    if (text.length() > MAX_SHORT_TEXT) {
      return false;
    }
    long head = 0;
    long tail = 0;
    int allBits = 0;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      allBits |= next;
      tail = tail << 8 | head >>> 56;
      head = head << 8 | next;
    }
    tail |= (text.length() + 1L) << 56;
    hashes[search] = (int) (Keys.scramble(head + tail * GOLDEN_RATIO) >>> 32);
    heads[search] = head;
    tails[search] = tail;
    if (texts.length == 0) {
      texts = new long[slots.length];
    }
    return allBits <= 0xff;
  }

  /**
   * Reads what the first {@code count} searches will read, and {@code values} at their likely
   * entries. Nothing here waits for anything else, so the processor overlaps the cache misses. The
   * caller must keep the result somewhere, or the compiler drops the reads.
   */
  long prefetch(int count, long[] values) {
    long sum = 0;
    for (int search = 0; search < count; search++) {
      int entry = Math.max(0, (int) slots[hashes[search] >>> shift] - 1);
      sum += entry < values.length ? values[entry] : 0;
      sum += texts.length > 0 ? texts[2 * entry] : 0;
    }
    return sum;
  }

  /** Completes a prepared search. */
  int find(int search, @Nullable Object key) {
    int hash = hashes[search];
    int position = hash >>> shift;
    for (; slots[position] != 0; position = after(position)) {
      int entry = (int) slots[position] - 1;
      if ((int) (slots[position] >>> 32) == hash && matches(search, key, entry)) {
        return entry;
      }
    }
    missedSearch = search;
    missedPosition = position;
    return -1;
  }

  private boolean matches(int search, @Nullable Object key, int entry) {
    if (tails[search] != 0) {
      return texts[2 * entry] == heads[search] && texts[2 * entry + 1] == tails[search];
    }
    return (kinds != OTHERS && kinds == kindOf(key)) || Objects.equals(key, keys.get(entry));
  }

  /** Adds the key that a search has just failed to find, and returns its entry. */
  int addMissed(@Nullable Object key) {
    int entry = keys.size();
    keys.add(key);
    kinds |= kindOf(key);
    slots[missedPosition] = (long) hashes[missedSearch] << 32 | keys.size();
    if (texts.length > 0) {
      texts[2 * entry] = heads[missedSearch];
      texts[2 * entry + 1] = tails[missedSearch];
    }
    if (2 * keys.size() == slots.length) {
      grow();
    }
    return entry;
  }

  /** Returns the heap of the table without its keys and values, at the peak of its next growth. */
  long overheadBytes() {
    return 3L * Long.BYTES * (slots.length + texts.length);
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    shift--;
    for (long slot : old) {
      if (slot != 0) {
        int position = (int) (slot >>> 32) >>> shift;
        while (slots[position] != 0) {
          position = after(position);
        }
        slots[position] = slot;
      }
    }
    if (texts.length > 0) {
      texts = Arrays.copyOf(texts, slots.length);
    }
  }

  private int after(int position) {
    return (position + 1) & (slots.length - 1);
  }

  private static int kindOf(@Nullable Object key) {
    if (key instanceof Long number) {
      return number >>> 32 == 0 ? SMALL_LONGS : OTHERS;
    }
    return key instanceof Integer ? INTS : OTHERS;
  }
}
