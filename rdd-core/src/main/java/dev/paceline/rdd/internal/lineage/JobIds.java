package dev.paceline.rdd.internal.lineage;

import java.util.concurrent.atomic.AtomicInteger;

/** Numbers the jobs of all backends, so that a monitor can tell them apart. */
public final class JobIds {
  private static final AtomicInteger NEXT = new AtomicInteger();

  private JobIds() {}

  public static int next() {
    return NEXT.getAndIncrement();
  }
}
