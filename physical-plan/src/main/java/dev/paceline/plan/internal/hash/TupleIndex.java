package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Capacity;
import java.util.Arrays;

/** The general index: a hash table over keys of any number of words. */
final class TupleIndex implements WordIndex {
  private final int width;
  private int size;

  /** The keys by id, one after another, so that comparing one touches one cache line. */
  private long[] keys = {};

  /** Open addressing. A slot holds the upper half of the hash above the id plus one, or zero. */
  private long[] slots;

  TupleIndex(int width, int expectedKeys) {
    this.width = width;
    slots = new long[Words.capacityFor(expectedKeys)];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void insert(long[][] words, int count, int[] ids) {
    hash(words, count, ids);
    for (int i = 0; i < count; i++) {
      int slot = slotOf(ids[i], words, i);
      ids[i] = slots[slot] != 0 ? (int) slots[slot] - 1 : add(slot, ids[i], words, i);
    }
  }

  @Override
  public void find(long[][] words, int count, int[] ids) {
    hash(words, count, ids);
    for (int i = 0; i < count; i++) {
      ids[i] = (int) slots[slotOf(ids[i], words, i)] - 1;
    }
  }

  @Override
  public long[][] keys() {
    long[][] columns = new long[width][size];
    for (int id = 0; id < size; id++) {
      for (int column = 0; column < width; column++) {
        columns[column][id] = keys[id * width + column];
      }
    }
    return columns;
  }

  /** Hashing in a loop of its own lets the cache misses of the next loop overlap. */
  private void hash(long[][] words, int count, int[] hashes) {
    Arrays.fill(hashes, 0, count, 0);
    for (long[] column : words) {
      for (int i = 0; i < count; i++) {
        hashes[i] = (int) (Words.hash(column[i] + ((long) hashes[i] << 21)) >>> 32);
      }
    }
  }

  private int slotOf(int hash, long[][] words, int key) {
    int mask = slots.length - 1;
    for (int slot = home(hash, slots); ; slot = (slot + 1) & mask) {
      long entry = slots[slot];
      if (entry == 0 || ((int) (entry >>> 32) == hash && holds((int) entry - 1, words, key))) {
        return slot;
      }
    }
  }

  /** Taking the upper bits keeps entries in hash order, so growing writes memory in order too. */
  private static int home(int hash, long[] table) {
    return hash >>> Integer.numberOfLeadingZeros(table.length - 1);
  }

  private boolean holds(int id, long[][] words, int key) {
    for (int column = 0; column < width; column++) {
      if (keys[id * width + column] != words[column][key]) {
        return false;
      }
    }
    return true;
  }

  private int add(int slot, int hash, long[][] words, int key) {
    long end = (size + 1L) * width;
    if (end > keys.length) {
      keys = Arrays.copyOf(keys, Capacity.grown(keys.length, end));
    }
    for (int column = 0; column < width; column++) {
      keys[size * width + column] = words[column][key];
    }
    slots[slot] = (long) hash << 32 | ++size;
    if (size > slots.length / 2) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    long[] larger = new long[Words.capacityFor(size)];
    for (long entry : slots) {
      if (entry != 0) {
        int slot = home((int) (entry >>> 32), larger);
        while (larger[slot] != 0) {
          slot = (slot + 1) & (larger.length - 1);
        }
        larger[slot] = entry;
      }
    }
    slots = larger;
  }
}
