package dev.paceline.plan.internal.sort;

import dev.paceline.plan.internal.vector.Checkpoints;
import java.util.Arrays;

/**
 * Sorts non-negative longs by their most significant digit first. Each pass starts at the highest
 * bit that differs within its bucket, so shared prefixes and narrow keys cost nothing.
 */
final class RadixSort {
  /** More buckets than this would not keep their write positions in the first-level cache. */
  private static final int MAX_DIGIT_BITS = 11;

  private static final int MAX_INSERTED = 24;

  private final long[] words;
  private final long[] spare;

  /** Bucket ends for each depth of recursion. A digit has at least four bits. */
  private final int[][] endsByDepth = new int[Long.SIZE / 4 + 1][];

  RadixSort(long[] words) {
    this.words = words;
    spare = new long[words.length];
  }

  /** Sorts a range that is already in the order of its lowest {@code sortedBits}. */
  void sort(int from, int to, int sortedBits) {
    if (to - from <= MAX_INSERTED) {
      insert(from, to);
    } else {
      distribute(from, to, sortedBits, 0);
    }
  }

  private void distribute(int from, int to, int sortedBits, int depth) {
    Checkpoints.beforePassOver(to - from);
    long differing = 0;
    long descents = 0;
    for (int i = from + 1; i < to; i++) {
      differing |= words[i] ^ words[i - 1];
      descents |= words[i] - words[i - 1];
    }
    if (descents >= 0) {
      return;
    }
    int top = Long.SIZE - Long.numberOfLeadingZeros(differing);
    int wanted = Math.min(MAX_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(sortedBits, top - wanted);
    int buckets = 1 << (top - shift);
    if (endsByDepth[depth] == null || endsByDepth[depth].length < buckets) {
      endsByDepth[depth] = new int[buckets];
    }
    int[] ends = endsByDepth[depth];
    scatter(from, to, shift, buckets, ends);
    if (shift == sortedBits) {
      return;
    }
    // Small buckets are left to one insertion sort over each stretch of them.
    int stretch = from;
    for (int bucket = 0, start = from; bucket < buckets; start = ends[bucket++]) {
      if (ends[bucket] - start > MAX_INSERTED) {
        insert(stretch, start);
        distribute(start, ends[bucket], sortedBits, depth + 1);
        stretch = ends[bucket];
      }
    }
    insert(stretch, to);
  }

  private void scatter(int from, int to, int shift, int buckets, int[] ends) {
    int mask = buckets - 1;
    Arrays.fill(ends, 0, buckets, 0);
    for (int i = from; i < to; i++) {
      ends[(int) (words[i] >>> shift) & mask]++;
    }
    for (int bucket = 0, start = from; bucket < buckets; bucket++) {
      int size = ends[bucket];
      ends[bucket] = start;
      start += size;
    }
    for (int i = from; i < to; i++) {
      spare[ends[(int) (words[i] >>> shift) & mask]++ - from] = words[i];
    }
    System.arraycopy(spare, 0, words, from, to - from);
  }

  private void insert(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long word = words[i];
      int at = i;
      for (; at > from && words[at - 1] > word; at--) {
        words[at] = words[at - 1];
      }
      words[at] = word;
    }
  }
}
