package dev.paceline.rdd.internal.memory;

import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap of a stream of elements by measuring a few: about one for every 64 KB that
 * pass, so that large elements are all measured and small ones rarely. One thread.
 */
public final class SizeSampler {
  private static final long BYTES_PER_SAMPLE = 64 << 10;

  /** Sizes may drift along a partition, so the average follows about this many samples. */
  private static final int WINDOW = 8;

  private final boolean countsSharedOnce;
  private Set<Object> previous = Collections.emptySet();
  private long samples;
  private long skip;
  private long average;

  /** Creates a sampler for elements that may be serialized, when each gets a copy of everything. */
  public SizeSampler() {
    this(false);
  }

  /** Creates a sampler that can leave out what an element shares with the last one measured. */
  public SizeSampler(boolean countsSharedOnce) {
    this.countsSharedOnce = countsSharedOnce;
  }

  /** Returns the estimated size of {@code element}, with the reference that will hold it. */
  public long sizeOf(@Nullable Object element) {
    return --skip >= 0 ? average : measure(element);
  }

  private long measure(@Nullable Object element) {
    HeapSize walk = new HeapSize(previous);
    long size = walk.measure(element) + ClassShape.REFERENCE_BYTES;
    if (countsSharedOnce) {
      previous = walk.seen();
    }
    // The second sample replaces the first, which paid for all that is shared.
    average += (size - average) / Math.max(1, Math.min(samples++, WINDOW));
    skip = Math.min(samples * samples / 4, BYTES_PER_SAMPLE / Math.max(size, average));
    return size;
  }
}
