package dev.paceline.columnar.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Numbers distinct texts from zero, in order of first appearance, without making a String of them.
 *
 * <p>One thread adds; once it has finished, any number may call {@link #find}.
 */
public final class TextInterner {
  public static final int ABSENT = -1;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private static final int ROWS_AT_ONCE = 256;
  private static final int TEXTS_BEYOND_CACHE = 1 << 14;

  private final TextBuilder entries = new TextBuilder(16);

  /** Open addressing. A slot holds the hash above the id plus one, or zero when it is free. */
  private long[] slots = new long[64];

  public int size() {
    return entries.size();
  }

  /** The id of the bytes from {@code from} up to {@code to}, which is new if they are. */
  public int intern(byte[] bytes, int from, int to) {
    return intern((int) hash(bytes, from, to), bytes, from, to);
  }

  private int intern(int hash, byte[] bytes, int from, int to) {
    int slot = slotOf(hash, bytes, from, to);
    if (slots[slot] != 0) {
      return (int) slots[slot] - 1;
    }
    entries.append(bytes, from, to);
    slots[slot] = (long) hash << 32 | entries.size();
    if (entries.size() > slots.length / 2) {
      grow();
    }
    return entries.size() - 1;
  }

  /** The id of the given bytes, or {@link #ABSENT}. */
  public int find(byte[] bytes, int from, int to) {
    return (int) slots[slotOf((int) hash(bytes, from, to), bytes, from, to)] - 1;
  }

  /**
   * Replaces each of some row numbers by the id of that row's text. A large table is read for many
   * rows at once, so that their cache misses overlap.
   *
   * @param add whether to intern the texts, or only to find them
   */
  public void lookUp(TextColumn texts, long[] rows, int count, boolean add) {
    byte[] bytes = texts.bytes();
    int[] offsets = texts.offsets();
    int[] hashes = new int[Math.min(count, ROWS_AT_ONCE)];
    int[] scratch = new int[hashes.length];
    for (int first = 0; first < count; first += hashes.length) {
      int some = Math.min(hashes.length, count - first);
      for (int i = 0; i < some; i++) {
        int row = (int) rows[first + i];
        hashes[i] = (int) hash(bytes, offsets[row], offsets[row + 1]);
      }
      if (size() >= TEXTS_BEYOND_CACHE) {
        prefetch(hashes, some, scratch);
      }
      for (int i = 0; i < some; i++) {
        int from = offsets[(int) rows[first + i]];
        int to = offsets[(int) rows[first + i] + 1];
        rows[first + i] =
            add
                ? intern(hashes[i], bytes, from, to)
                : (int) slots[slotOf(hashes[i], bytes, from, to)] - 1;
      }
    }
  }

  private void prefetch(int[] hashes, int count, int[] scratch) {
    for (int i = 0; i < count; i++) {
      scratch[i] = (int) slots[hashes[i] & (slots.length - 1)];
    }
    entries.prefetch(scratch, count);
  }

  /** The texts so far, by id. Later additions do not change the column. */
  public TextColumn entries() {
    return entries.build();
  }

  /** A well-mixed hash that is the same on every machine. */
  public static long hash(byte[] bytes, int from, int to) {
    long hash = (long) to - from;
    int at = from;
    for (; to - at >= Long.BYTES; at += Long.BYTES) {
      hash = mix(hash ^ (long) LONGS.get(bytes, at));
    }
    long tail = 0;
    if (bytes.length - at >= Long.BYTES) {
      tail = (long) LONGS.get(bytes, at) & ((1L << (8 * (to - at))) - 1);
    } else {
      for (int last = to - 1; last >= at; last--) {
        tail = tail << 8 | (bytes[last] & 0xFF);
      }
    }
    return mix(mix(hash) ^ tail);
  }

  private static long mix(long value) {
    return Math.multiplyHigh(value, GOLDEN_RATIO) ^ (value * GOLDEN_RATIO);
  }

  private int slotOf(int hash, byte[] bytes, int from, int to) {
    int mask = slots.length - 1;
    for (int slot = hash & mask; ; slot = (slot + 1) & mask) {
      long entry = slots[slot];
      if (entry == 0
          || ((int) (entry >>> 32) == hash && entries.matches((int) entry - 1, bytes, from, to))) {
        return slot;
      }
    }
  }

  private void grow() {
    long[] larger = new long[Capacity.checked(2L * slots.length)];
    int mask = larger.length - 1;
    for (long entry : slots) {
      if (entry != 0) {
        int slot = (int) (entry >>> 32) & mask;
        while (larger[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        larger[slot] = entry;
      }
    }
    slots = larger;
  }
}
