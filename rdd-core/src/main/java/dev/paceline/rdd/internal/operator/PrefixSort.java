package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.KeyValue;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of pairs by key, in memory.
 *
 * <p>Comparing boxed keys misses the cache on every step. So where the keys are numbers or strings
 * in natural order, each is read once into 32 bits that order the same way, and those are radix
 * sorted together with the pair's position. Only pairs whose bits tie are looked at again.
 */
final class PrefixSort {
  private static final int MIN_RADIX_SIZE = 256;
  private static final int DIGIT_BITS = 11;
  private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

  /** Keys that are made to tie again and again are left to the comparator. */
  private static final int MAX_DEPTH = 16;

  private final KeyValue<?, ?>[] pairs;
  private final KeyOrder<?> order;
  private final Comparator<KeyValue<?, ?>> comparator;

  private PrefixSort(KeyValue<?, ?>[] pairs, KeyOrder<?> order) {
    this.pairs = pairs;
    this.order = order;
    this.comparator = order.ofPairs();
  }

  static void sort(KeyValue<?, ?>[] pairs, int count, KeyOrder<?> order) {
    new PrefixSort(pairs, order).sort(0, count, Keys.isNatural(order.keys()) ? 0 : MAX_DEPTH);
  }

  private void sort(int from, int to, int depth) {
    long[] packed = to - from < MIN_RADIX_SIZE || depth == MAX_DEPTH ? null : prefixes(from, to);
    if (packed == null) {
      Arrays.sort(pairs, from, to, comparator);
      return;
    }
    boolean exact = pack(packed) && !(pairs[from].key() instanceof String);
    long[] sorted = radixSort(packed);
    KeyValue<?, ?>[] before = Arrays.copyOfRange(pairs, from, to);
    KeyValue<?, ?>[] block = new KeyValue<?, ?>[MIN_RADIX_SIZE];
    // Copying from a small, young array spares the collector a barrier for each store.
    for (int start = 0; start < sorted.length; start += block.length) {
      int length = Math.min(block.length, sorted.length - start);
      for (int i = 0; i < length; i++) {
        block[i] = before[(int) sorted[start + i]];
      }
      System.arraycopy(block, 0, pairs, from + start, length);
    }
    if (!exact) {
      sortTies(sorted, from, depth);
    }
  }

  private void sortTies(long[] sorted, int offset, int depth) {
    int start = 0;
    for (int end = 1; end <= sorted.length; end++) {
      if (end == sorted.length || sorted[end] >>> 32 != sorted[start] >>> 32) {
        if (end - start > 1) {
          sort(offset + start, offset + end, end - start == sorted.length ? MAX_DEPTH : depth + 1);
        }
        start = end;
      }
    }
  }

  /** Returns a signed number for each key, in the keys' order, or null if they have none. */
  private long @Nullable [] prefixes(int from, int to) {
    Object first = pairs[from].key();
    if (!(first instanceof Long
        || first instanceof Integer
        || first instanceof Double
        || first instanceof String)) {
      return null;
    }
    int skip = first instanceof String text ? sharedLength(text, from, to) : 0;
    long[] prefixes = new long[to - from];
    long flip = order.ascending() ? 0 : -1;
    for (int i = from; i < to; i++) {
      Object key = pairs[i].key();
      if (key == null || key.getClass() != first.getClass()) {
        return null;
      }
      prefixes[i - from] = prefix(key, skip) ^ flip;
    }
    return prefixes;
  }

  private int sharedLength(String first, int from, int to) {
    int shared = first.length();
    for (int i = from + 1; i < to && shared > 0; i++) {
      String other = pairs[i].key() instanceof String text ? text : "";
      int limit = Math.min(shared, other.length());
      shared = 0;
      while (shared < limit && first.charAt(shared) == other.charAt(shared)) {
        shared++;
      }
    }
    return shared;
  }

  private static long prefix(Object key, int skip) {
    if (key instanceof Long number) {
      return number;
    } else if (key instanceof Integer number) {
      return number;
    } else if (key instanceof Double number) {
      long bits = Double.doubleToLongBits(number);
      return bits ^ ((bits >> 63) & Long.MAX_VALUE);
    }
    String text = (String) key;
    long bytes = 0;
    boolean wide = false;
    for (int i = skip; i < skip + Long.BYTES; i++) {
      int next = i < text.length() ? text.charAt(i) : 0;
      // Characters from 0xff up cannot be told apart, so nothing after one may decide the order.
      wide |= next >= 0xff;
      bytes = bytes << 8 | (wide ? 0xff : next);
    }
    return bytes ^ Long.MIN_VALUE;
  }

  /**
   * Turns each prefix into its top 32 significant bits and its position, and returns whether that
   * lost none of its bits.
   */
  private static boolean pack(long[] prefixes) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (long prefix : prefixes) {
      min = Math.min(min, prefix);
      max = Math.max(max, prefix);
    }
    int dropped = Math.max(0, 32 - Long.numberOfLeadingZeros(max - min));
    for (int i = 0; i < prefixes.length; i++) {
      prefixes[i] = ((prefixes[i] - min) >>> dropped) << 32 | i;
    }
    return dropped == 0;
  }

  /** Sorts by the high halves, least significant digit first. */
  private static long[] radixSort(long[] values) {
    long[] source = values;
    long[] target = new long[values.length];
    for (int shift = 32; shift < Long.SIZE; shift += DIGIT_BITS) {
      int[] starts = new int[DIGIT_MASK + 2];
      for (long value : source) {
        starts[((int) (value >>> shift) & DIGIT_MASK) + 1]++;
      }
      if (starts[1] == source.length) {
        continue;
      }
      for (int digit = 0; digit <= DIGIT_MASK; digit++) {
        starts[digit + 1] += starts[digit];
      }
      for (long value : source) {
        target[starts[(int) (value >>> shift) & DIGIT_MASK]++] = value;
      }
      long[] filled = target;
      target = source;
      source = filled;
    }
    return source;
  }
}
