package dev.paceline.rdd.metrics;

/**
 * How much of a persisted RDD is stored now, and where. Sizes of plain objects are estimates.
 *
 * @param level the name of its storage level, such as MEMORY_ONLY
 */
public record StorageInfo(
    int rddId,
    String name,
    String level,
    int numPartitions,
    int numCachedPartitions,
    long memoryBytes,
    long diskBytes) {}
