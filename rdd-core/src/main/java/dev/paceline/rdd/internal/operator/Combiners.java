package dev.paceline.rdd.internal.operator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The combiners of a table, by entry number.
 *
 * <p>Most are sums, counts and extremes. While all are {@code Integer}, or all {@code Long} or
 * {@code Double}, they are kept as bits and boxed afresh on each use. A box that dies at once costs
 * far less than one that is stored, which takes a write barrier now and a cache miss next time.
 */
final class Combiners {
  private static final int FIRST_CAPACITY = 8;

  /** The class of all combiners while they are kept in {@link #bits}, else null. */
  private @Nullable Class<?> unboxed;

  private long[] bits = new long[FIRST_CAPACITY];
  private final PagedList objects = new PagedList();
  private int size;

  /** Returns the array of unboxed combiners, for prefetching only. */
  long[] bits() {
    return bits;
  }

  @Nullable Object get(int entry) {
    if (unboxed == null) {
      return objects.get(entry);
    } else if (unboxed == Integer.class) {
      return (int) bits[entry];
    } else if (unboxed == Long.class) {
      return bits[entry];
    }
    return Double.longBitsToDouble(bits[entry]);
  }

  @SuppressWarnings("ReferenceEquality")
  void set(int entry, @Nullable Object combiner) {
    if (unboxed == Integer.class && combiner instanceof Integer number) {
      bits[entry] = number;
    } else if (unboxed == Long.class && combiner instanceof Long number) {
      bits[entry] = number;
    } else if (unboxed == Double.class && combiner instanceof Double number) {
      bits[entry] = Double.doubleToRawLongBits(number);
    } else {
      if (unboxed != null) {
        boxAll();
      }
      // A mutable combiner is usually returned as it is, and need not be stored again.
      if (objects.get(entry) != combiner) {
        objects.set(entry, combiner);
      }
    }
  }

  void add(@Nullable Object combiner) {
    if (size == 0
        && (combiner instanceof Integer
            || combiner instanceof Long
            || combiner instanceof Double)) {
      unboxed = combiner.getClass();
    }
    if (unboxed == null) {
      objects.add(null);
    } else if (size == bits.length) {
      bits = Arrays.copyOf(bits, 2 * size);
    }
    set(size++, combiner);
  }

  private void boxAll() {
    for (int entry = 0; entry < size; entry++) {
      objects.add(get(entry));
    }
    unboxed = null;
    bits = new long[0];
  }
}
