package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.plan.internal.vector.Rows;

/**
 * An index of one-word keys. Keys in a dense range are looked up directly in an array, the window;
 * the others go to a hash table. The window grows to cover all keys whenever they are dense enough,
 * so ids, dates and dictionary codes soon need no hashing, and no statistics are needed to find
 * that out.
 */
final class LongIndex implements WordIndex {
  private static final int MAX_WINDOW_PER_KEY = 16;
  private static final int ALWAYS_AFFORDABLE_WINDOW = 1 << 12;
  private static final int MAX_WINDOW = 1 << 28;

  /** Keys beyond this never enter the window, so that its bounds cannot overflow. */
  private static final long MAX_WINDOW_KEY = 1L << 61;

  private final int expectedKeys;
  private int size;

  /** The id plus one of key {@code base + i}, or zero. */
  private int[] window = {};

  private long base;

  /** Bounds on the window and on the hashed keys that could join it. */
  private long min = MAX_WINDOW_KEY;

  private long max = -MAX_WINDOW_KEY;

  /** Open addressing over pairs: a key, then its id plus one or zero for a free slot. */
  private long[] slots = new long[2 * Words.capacityFor(0)];

  private int shift = Words.shiftFor(slots.length / 2);
  private int hashed;

  LongIndex(int expectedKeys) {
    this.expectedKeys = expectedKeys;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void insert(long[][] words, int count, int[] ids) {
    long[] keys = words[0];
    prefetch(keys, count, ids);
    int i = 0;
    while ((i = insertInWindow(keys, i, count, ids)) < count) {
      do {
        ids[i] = insertHashed(keys[i]);
        i++;
      } while (i < count && !inWindow(keys[i]));
    }
  }

  @Override
  public void find(long[][] words, int count, int[] ids) {
    long[] keys = words[0];
    prefetch(keys, count, ids);
    for (int i = 0; i < count; i++) {
      ids[i] = find(keys[i]);
    }
  }

  int find(long key) {
    return (inWindow(key) ? window[(int) (key - base)] : (int) slots[slotOf(key) + 1]) - 1;
  }

  @Override
  public long[][] keys() {
    // One spare element takes the writes of the free slots, which saves a branch that would
    // mispredict.
    long[] keys = new long[size + 1];
    for (int i = 0; i < window.length; i++) {
      keys[window[i]] = base + i;
    }
    for (int slot = 0; slot < slots.length; slot += 2) {
      keys[(int) slots[slot + 1]] = slots[slot];
    }
    System.arraycopy(keys, 1, keys, 0, size);
    return new long[][] {keys};
  }

  /** Reads each key's slot in a loop without branches, where the cache misses overlap. */
  private void prefetch(long[] keys, int count, int[] scratch) {
    if (slots.length >= Words.BEYOND_CACHE && count <= Rows.MAX_COUNT) {
      for (int i = 0; i < count; i++) {
        scratch[i] = (int) slots[(int) (Words.hash(keys[i]) >>> shift) << 1];
      }
    }
  }

  private boolean inWindow(long key) {
    long at = key - base;
    return at >= 0 && at < window.length;
  }

  /** Stops at the first key outside the window, so that the hot loop holds no call. */
  private int insertInWindow(long[] keys, int from, int count, int[] ids) {
    int[] direct = window;
    long first = base;
    int known = size;
    int i = from;
    for (; i < count; i++) {
      long at = keys[i] - first;
      if (at < 0 || at >= direct.length) {
        break;
      }
      int entry = direct[(int) at];
      if (entry == 0) {
        entry = ++known;
        direct[(int) at] = entry;
      }
      ids[i] = entry - 1;
    }
    size = known;
    return i;
  }

  private int insertHashed(long key) {
    int slot = slotOf(key);
    if (slots[slot + 1] != 0) {
      return (int) slots[slot + 1] - 1;
    }
    slots[slot] = key;
    slots[slot + 1] = ++size;
    hashed++;
    if (key > -MAX_WINDOW_KEY && key < MAX_WINDOW_KEY) {
      min = Math.min(min, key);
      max = Math.max(max, key);
      long affordable = (long) MAX_WINDOW_PER_KEY * Math.max(size, expectedKeys);
      if (max - min < Math.min(MAX_WINDOW, Math.max(ALWAYS_AFFORDABLE_WINDOW, affordable))) {
        widenWindow();
      }
    }
    if (hashed > slots.length / 4) {
      // A table that has begun to fill is not turning dense, and may as well take its final size.
      rehash(
          Words.capacityFor(
              hashed > ALWAYS_AFFORDABLE_WINDOW ? Math.max(hashed, expectedKeys) : hashed));
    }
    return size - 1;
  }

  private int slotOf(long key) {
    int slot = (int) (Words.hash(key) >>> shift) << 1;
    while (slots[slot + 1] != 0 && slots[slot] != key) {
      slot = (slot + 2) & (slots.length - 1);
    }
    return slot;
  }

  /** Leaves slack on each side that had to move, so that rising or falling keys cost O(1) each. */
  private void widenWindow() {
    long slack = (max - min) / 2 + 8;
    boolean first = window.length == 0;
    min -= first || min < base ? slack / (first ? 4 : 1) : 0;
    max += first || max >= base + window.length ? slack : 0;
    int[] wider = new int[(int) (max - min + 1)];
    if (!first) {
      System.arraycopy(window, 0, wider, (int) (base - min), window.length);
    }
    window = wider;
    base = min;
    int left = 0;
    for (int slot = 0; slot < slots.length; slot += 2) {
      left += slots[slot + 1] != 0 && !inWindow(slots[slot]) ? 1 : 0;
    }
    hashed = left;
    rehash(Words.capacityFor(left));
  }

  private void rehash(int capacity) {
    long[] old = slots;
    slots = new long[Capacity.checked(2L * capacity)];
    shift = Words.shiftFor(capacity);
    for (int from = 0; from < old.length; from += 2) {
      if (old[from + 1] == 0) {
        continue;
      }
      if (inWindow(old[from])) {
        window[(int) (old[from] - base)] = (int) old[from + 1];
      } else {
        int slot = slotOf(old[from]);
        slots[slot] = old[from];
        slots[slot + 1] = old[from + 1];
      }
    }
  }
}
