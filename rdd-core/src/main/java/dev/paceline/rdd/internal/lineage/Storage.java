package dev.paceline.rdd.internal.lineage;

import java.io.Serializable;

/** Where and in what form a persisted RDD's partitions are kept. */
public record Storage(
    boolean memory, boolean disk, boolean serialized, boolean offHeap, int replicas)
    implements Serializable {
  /** Returns the name of the storage level that this stands for. */
  public String levelName() {
    if (offHeap) {
      return "OFF_HEAP";
    }
    String place = !memory ? "DISK_ONLY" : disk ? "MEMORY_AND_DISK" : "MEMORY_ONLY";
    return place + (memory && serialized ? "_SER" : "") + (replicas > 1 ? "_" + replicas : "");
  }
}
