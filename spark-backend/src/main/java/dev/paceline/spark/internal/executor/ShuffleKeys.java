package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.remote.ClusterException;
import org.apache.spark.Partitioner;

/**
 * The keys of a shuffle's packs: the target partition, the writer's partition, and a running
 * number. Spark delivers packs in any order; sorted by key, they are in the order that a {@link
 * Step.Shuffle} promises.
 */
public final class ShuffleKeys extends Partitioner {
  private static final int PARTITION_BITS = 20;
  private static final int NUMBER_BITS = 23;

  private final int partitions;

  public ShuffleKeys(int partitions) {
    this.partitions = partitions;
  }

  static long of(int target, int writer, int number) {
    if (writer >> PARTITION_BITS != 0 || number >> NUMBER_BITS != 0) {
      throw new ClusterException(
          "A shuffle takes up to 1,048,576 partitions, and 2 TB from each for each target.");
    }
    return (((long) target << PARTITION_BITS | writer) << NUMBER_BITS) | number;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return (int) ((Long) key >>> (PARTITION_BITS + NUMBER_BITS));
  }
}
