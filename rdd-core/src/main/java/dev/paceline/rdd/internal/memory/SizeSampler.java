package dev.paceline.rdd.internal.memory;

import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap of a stream of elements by measuring a few: about one for every 64 KB that
 * pass, so that large elements are all measured and small ones rarely. One thread.
 */
public final class SizeSampler {
  private static final long BYTES_PER_SAMPLE = 64 << 10;

  private long samples;
  private long skip;
  private long average;

  /** Returns the estimated size of {@code element}, with the reference that will hold it. */
  public long sizeOf(@Nullable Object element) {
    return --skip >= 0 ? average : measure(element);
  }

  private long measure(@Nullable Object element) {
    long size = HeapSize.of(element) + ClassShape.REFERENCE_BYTES;
    samples++;
    // A moving average, as sizes may drift along a partition.
    average += (size - average) / Math.min(samples, 8);
    skip = Math.min(samples * samples / 4, BYTES_PER_SAMPLE / Math.max(size, average));
    return size;
  }
}
