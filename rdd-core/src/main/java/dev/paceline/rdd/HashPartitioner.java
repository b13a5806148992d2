package dev.paceline.rdd;

import dev.paceline.rdd.internal.operator.Keys;
import org.jspecify.annotations.Nullable;

/** Assigns a key by its hash code, modulo the number of partitions. Null goes to partition 0. */
public final class HashPartitioner extends Partitioner {
  private final int partitions;

  /** Makes a partitioner for 1 to 1,048,576 partitions. */
  public HashPartitioner(int partitions) {
    this.partitions = Partitions.requirePositive(partitions);
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(@Nullable Object key) {
    int hash = Keys.hashCode(key);
    boolean powerOfTwo = (partitions & (partitions - 1)) == 0;
    return powerOfTwo ? hash & (partitions - 1) : Math.floorMod(hash, partitions);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HashPartitioner that && partitions == that.partitions;
  }

  @Override
  public int hashCode() {
    return partitions;
  }

  @Override
  public String toString() {
    return "HashPartitioner(" + partitions + ")";
  }
}
