package dev.paceline.plan.internal.sort;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Finds the value at a rank without sorting, by a quickselect whose loops have no branch. */
public final class NthElement {
  private static final int MAX_SORTED = 16;

  private NthElement() {}

  /** Reorders a range so that no value before {@code nth} is greater, and none after it less. */
  public static long select(long[] values, int from, int to, int nth) {
    while (to - from > MAX_SORTED) {
      long pivot = medianOfThree(values, from, to);
      int below = moveForward(values, from, to, pivot);
      if (nth < below) {
        to = below;
      } else if (below > from) {
        from = below;
      } else {
        // The pivot is the least value, so its copies must be set apart to make progress.
        from = pivot == Long.MAX_VALUE ? to : moveForward(values, from, to, pivot + 1);
        if (nth < from) {
          return pivot;
        }
      }
    }
    Arrays.sort(values, from, to);
    return values[nth];
  }

  /** The places are random, so that no input is slow. */
  private static long medianOfThree(long[] values, int from, int to) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long a = values[random.nextInt(from, to)];
    long b = values[random.nextInt(from, to)];
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[random.nextInt(from, to)]));
  }

  /** Moves the values below a bound to the front, and gives their end. */
  private static int moveForward(long[] values, int from, int to, long bound) {
    int end = from;
    for (int i = from; i < to; i++) {
      long value = values[i];
      values[i] = values[end];
      values[end] = value;
      end += isLess(value, bound);
    }
    return end;
  }

  /** One or zero. The JIT compiler would turn a plain comparison into a branch. */
  static int isLess(long left, long right) {
    long difference = left - right;
    return (int) ((difference ^ ((left ^ right) & (difference ^ left))) >>> 63);
  }
}
