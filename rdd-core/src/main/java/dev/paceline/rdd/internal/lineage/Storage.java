package dev.paceline.rdd.internal.lineage;

import java.io.Serializable;

/** Where and in what form a persisted RDD's partitions are kept. */
public record Storage(
    boolean memory, boolean disk, boolean serialized, boolean offHeap, int replicas)
    implements Serializable {}
