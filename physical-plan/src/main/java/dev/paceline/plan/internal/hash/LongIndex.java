package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.plan.internal.vector.Rows;
import java.util.Arrays;

/**
 * An index of one-word keys. Keys in a dense range are looked up directly in an array, the window;
 * the others go to a hash table. The window grows to cover all keys whenever they are dense enough,
 * so ids, dates and dictionary codes soon need no hashing, and no statistics are needed to find
 * that out. Both hold entries: a key's id plus one, so that zero is free.
 */
final class LongIndex implements WordIndex {
  private static final int MAX_WINDOW_PER_KEY = 16;
  private static final int ALWAYS_AFFORDABLE_WINDOW = 1 << 16;
  private static final int MAX_WINDOW = 1 << 28;

  /** Keys beyond this never enter the window, so that its bounds cannot overflow. */
  private static final long MAX_WINDOW_KEY = 1L << 61;

  private final int expectedKeys;
  private int size;

  /** The key of each entry. */
  private long[] keys;

  /** The entry of key {@code base + i}. */
  private int[] window = {};

  private long base;

  /** Bounds on the window and on the hashed keys that could join it. */
  private long min = MAX_WINDOW_KEY;

  private long max = -MAX_WINDOW_KEY;

  /**
   * Open addressing. The bits that an entry leaves free hold some of the key's hash, so a slot
   * takes four bytes and yet a search seldom reads a key in vain.
   */
  private int[] slots = new int[2];

  private int shift = Words.shiftFor(slots.length);
  private int entryMask;
  private int hashed;

  /** The work so far, which a window should not cost much more than. */
  private long rowsSeen;

  LongIndex(int expectedKeys) {
    this.expectedKeys = expectedKeys;
    keys = new long[expectedKeys + 1];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void insert(long[][] words, int count, int[] ids) {
    for (int from = 0; from < count; from += Rows.MAX_COUNT) {
      insert(words[0], from, Math.min(count, from + Rows.MAX_COUNT), ids);
    }
  }

  /** Makes room for the worst case first, so that the loops over keys hold no call. */
  private void insert(long[] words, int from, int to, int[] ids) {
    rowsSeen += to - from;
    if (size + to - from >= keys.length) {
      keys = Arrays.copyOf(keys, Capacity.grown(keys.length, size + 1L + to - from));
    }
    int next = insertInWindow(words, from, to, ids);
    if (next == to) {
      return;
    }
    if (hashed + to - next > slots.length / 2 || size + to - next > entryMask) {
      // A table that has begun to fill is not turning dense, and may as well take its final size.
      rehash(Math.max(to - next, hashed > expectedKeys / 8 ? expectedKeys - size : 0));
    }
    int known = size;
    prefetch(words, next, to, ids);
    insertAnywhere(words, next, to, ids);
    reviewWindow(known);
  }

  @Override
  public void find(long[][] words, int count, int[] ids) {
    long[] wanted = words[0];
    prefetch(wanted, 0, count, ids);
    for (int i = 0; i < count; i++) {
      ids[i] = find(wanted[i]);
    }
  }

  int find(long key) {
    return (inWindow(key)
            ? window[(int) (key - base)]
            : slots[slotOf(key, Words.hash(key))] & entryMask)
        - 1;
  }

  @Override
  public long[][] keys() {
    return new long[][] {Arrays.copyOfRange(keys, 1, size + 1)};
  }

  /** Reads each word's slot and its key in loops without branches, where cache misses overlap. */
  private void prefetch(long[] words, int from, int to, int[] scratch) {
    if (hashed >= Words.KEYS_BEYOND_CACHE) {
      for (int i = from; i < to; i++) {
        scratch[i] = slots[(int) (Words.hash(words[i]) >>> shift)];
      }
      for (int i = from; i < to; i++) {
        scratch[i] = (int) keys[scratch[i] & entryMask];
      }
    }
  }

  private boolean inWindow(long key) {
    long at = key - base;
    return at >= 0 && at < window.length;
  }

  /** Stops at the first word outside the window, and returns its position. */
  private int insertInWindow(long[] words, int from, int to, int[] ids) {
    int[] direct = window;
    long first = base;
    int known = size;
    int i = from;
    for (; i < to; i++) {
      long at = words[i] - first;
      if (at < 0 || at >= direct.length) {
        break;
      }
      int entry = direct[(int) at];
      if (entry == 0) {
        entry = ++known;
        direct[(int) at] = entry;
        keys[entry] = words[i];
      }
      ids[i] = entry - 1;
    }
    size = known;
    return i;
  }

  private void insertAnywhere(long[] words, int from, int to, int[] ids) {
    for (int i = from; i < to; i++) {
      long key = words[i];
      ids[i] = (inWindow(key) ? enterInWindow(key) : enterHashed(key)) - 1;
    }
  }

  private int enterInWindow(long key) {
    int at = (int) (key - base);
    if (window[at] == 0) {
      keys[++size] = key;
      window[at] = size;
    }
    return window[at];
  }

  private int enterHashed(long key) {
    long hash = Words.hash(key);
    int slot = slotOf(key, hash);
    if (slots[slot] == 0) {
      keys[++size] = key;
      slots[slot] = ((int) hash & ~entryMask) | size;
      hashed++;
    }
    return slots[slot] & entryMask;
  }

  /** The slot that holds the key, or else the free one where it belongs. */
  private int slotOf(long key, long hash) {
    for (int slot = (int) (hash >>> shift); ; slot = (slot + 1) & (slots.length - 1)) {
      int held = slots[slot];
      if (held == 0 || (((held ^ (int) hash) & ~entryMask) == 0 && keys[held & entryMask] == key)) {
        return slot;
      }
    }
  }

  /** Takes note of the keys after the first {@code known}, and widens the window if it may. */
  private void reviewWindow(int known) {
    for (int entry = known + 1; entry <= size; entry++) {
      long key = keys[entry];
      if (key > -MAX_WINDOW_KEY && key < MAX_WINDOW_KEY) {
        min = Math.min(min, key);
        max = Math.max(max, key);
      }
    }
    long affordable =
        Math.max(
            Math.min(ALWAYS_AFFORDABLE_WINDOW, MAX_WINDOW_PER_KEY * rowsSeen),
            Math.min(MAX_WINDOW, (long) MAX_WINDOW_PER_KEY * Math.max(size, expectedKeys)));
    if (min <= max && max - min < affordable && !(inWindow(min) && inWindow(max))) {
      widenWindow();
    }
  }

  /** Leaves slack on each side that had to move, so that rising or falling keys cost O(1) each. */
  private void widenWindow() {
    boolean first = window.length == 0;
    long slack = (max - min) / (first ? 16 : 2) + 8;
    min -= first || min < base ? slack : 0;
    max += first || max >= base + window.length ? slack : 0;
    window = new int[(int) (max - min + 1)];
    base = min;
    hashed = 0;
    for (int entry = 1; entry <= size; entry++) {
      if (inWindow(keys[entry])) {
        window[(int) (keys[entry] - base)] = entry;
      } else {
        hashed++;
      }
    }
    rehash(0);
  }

  /** Hashes the keys outside the window anew, with room for some more. */
  private void rehash(int room) {
    slots = new int[Words.capacityFor(hashed + room)];
    shift = Words.shiftFor(slots.length);
    entryMask = -1 >>> Math.max(1, Integer.numberOfLeadingZeros(size + room) - 2);
    for (int entry = 1, left = hashed; left > 0; entry++) {
      if (!inWindow(keys[entry])) {
        long hash = Words.hash(keys[entry]);
        int slot = (int) (hash >>> shift);
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = ((int) hash & ~entryMask) | entry;
        left--;
      }
    }
  }
}
