package dev.paceline.rdd.metrics;

/** How much of a persisted RDD is stored now, and where. Sizes of plain objects are estimates. */
public record StorageInfo(
    int rddId,
    String name,
    int numPartitions,
    int numCachedPartitions,
    long memoryBytes,
    long diskBytes) {}
