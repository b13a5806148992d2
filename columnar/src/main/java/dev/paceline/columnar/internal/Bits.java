package dev.paceline.columnar.internal;

import java.util.Arrays;

/** Bit sets in long arrays, least significant bit first, as in Arrow's validity buffers. */
public final class Bits {
  private Bits() {}

  public static int words(int bits) {
    return (bits + 63) >>> 6;
  }

  public static long[] allSet(int bits) {
    long[] words = new long[words(bits)];
    Arrays.fill(words, -1L);
    return words;
  }

  public static boolean get(long[] words, int index) {
    return ((words[index >>> 6] >>> index) & 1) != 0;
  }

  public static void set(long[] words, int index) {
    words[index >>> 6] |= 1L << index;
  }

  public static void clear(long[] words, int index) {
    words[index >>> 6] &= ~(1L << index);
  }

  /** Counts the set bits among the first {@code bits}. */
  public static int count(long[] words, int bits) {
    int count = 0;
    for (int word = 0; word < bits >>> 6; word++) {
      count += Long.bitCount(words[word]);
    }
    return (bits & 63) == 0 ? count : count + Long.bitCount(words[bits >>> 6] << -bits);
  }
}
