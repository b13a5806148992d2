package dev.paceline.rdd;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Assigns keys to partitions. RDDs whose partitioners are {@code equals} hold equal keys in
 * like-numbered partitions, and combine without a shuffle.
 */
public abstract class Partitioner implements Serializable {
  /** A subclass needs {@code equals} and {@code hashCode}, or each instance causes a shuffle. */
  protected Partitioner() {}

  /** Returns how many partitions there are, which never changes. */
  public abstract int numPartitions();

  /** Returns a number from 0 up to {@link #numPartitions}, always the same for equal keys. */
  public abstract int getPartition(@Nullable Object key);
}
