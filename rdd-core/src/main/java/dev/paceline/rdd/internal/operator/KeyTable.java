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

  // What the last search that failed has worked out, for add to use.
  private int missedPosition;
  private int missedHash;
  private long missedHead;
  private long missedTail;

  int size() {
    return keys.size();
  }

  @Nullable Object keyAt(int entry) {
    return keys.get(entry);
  }

  /** Returns the entry of {@code key}, or -1 if there is none. */
  int find(@Nullable Object key) {
    return key instanceof String text && text.length() <= MAX_SHORT_TEXT
        ? findShort(text)
        : findByHashCode(key);
  }

  private int findByHashCode(@Nullable Object key) {
    // Multiplying by an odd number spreads the hash over the high bits and loses none of it.
    int hash = Keys.hashCode(key) * (int) (GOLDEN_RATIO >>> 32);
    int kind = kindOf(key);
    boolean hashDecides = kind == kinds && kind != OTHERS;
    int position = hash >>> shift;
    for (; slots[position] != 0; position = after(position)) {
      long slot = slots[position];
      int entry = (int) slot - 1;
      if ((int) (slot >>> 32) == hash && (hashDecides || Objects.equals(key, keys.get(entry)))) {
        return entry;
      }
    }
    return miss(position, hash, 0, 0);
  }

  private int findShort(String text) {
    long head = 0;
    long tail = 0;
    int allBits = 0;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      allBits |= next;
      tail = tail << 8 | head >>> 56;
      head = head << 8 | next;
    }
    if (allBits > 0xff) {
      return findByHashCode(text);
    }
    tail |= (text.length() + 1L) << 56;
    if (texts.length == 0) {
      texts = new long[slots.length];
    }
    int hash = (int) (Keys.scramble(head + tail * GOLDEN_RATIO) >>> 32);
    int position = hash >>> shift;
    for (; slots[position] != 0; position = after(position)) {
      long slot = slots[position];
      int entry = (int) slot - 1;
      if ((int) (slot >>> 32) == hash && texts[2 * entry] == head && texts[2 * entry + 1] == tail) {
        return entry;
      }
    }
    return miss(position, hash, head, tail);
  }

  private int miss(int position, int hash, long head, long tail) {
    missedPosition = position;
    missedHash = hash;
    missedHead = head;
    missedTail = tail;
    return -1;
  }

  /** Adds the key that {@link #find} has just failed to find, and returns its entry. */
  int addMissed(@Nullable Object key) {
    int entry = keys.size();
    keys.add(key);
    kinds |= kindOf(key);
    slots[missedPosition] = (long) missedHash << 32 | keys.size();
    if (texts.length > 0) {
      texts[2 * entry] = missedHead;
      texts[2 * entry + 1] = missedTail;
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
