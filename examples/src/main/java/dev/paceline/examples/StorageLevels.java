package dev.paceline.examples;

import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.StorageLevel;
import dev.paceline.rdd.metrics.StorageInfo;

/** Persists the trips at several storage levels, and prints what each takes. */
public final class StorageLevels {
  private StorageLevels() {}

  public static void main(String[] args) {
    String folder = Arguments.dataFolder(args);
    RddConfig config = RddConfig.defaults().withThreads(Arguments.THREADS);
    report("MEMORY_ONLY", config, StorageLevel.MEMORY_ONLY, folder);
    report("MEMORY_ONLY_SER", config, StorageLevel.MEMORY_ONLY_SER, folder);
    report("MEMORY_ONLY_SER, LZ4", config.withCompression(), StorageLevel.MEMORY_ONLY_SER, folder);
    report(
        "MEMORY_ONLY_SER, Java",
        config.withJavaSerialization(),
        StorageLevel.MEMORY_ONLY_SER,
        folder);
    report("OFF_HEAP", config, StorageLevel.OFF_HEAP, folder);
    report("DISK_ONLY", config, StorageLevel.DISK_ONLY, folder);
  }

  private static void report(String label, RddConfig config, StorageLevel level, String folder) {
    try (RddContext context = RddContext.create(config)) {
      Rdd<Trip> trips = Trip.read(context, folder).persist(level);
      long count = trips.count();
      for (StorageInfo stored : context.getRDDStorageInfo()) {
        System.out.printf(
            "%s: %d bytes in memory, %d on disk, for %d trips%n",
            label, stored.memoryBytes(), stored.diskBytes(), count);
      }
      // Up to here the RDD is in use. The partitions of one that is not may be freed at any time.
      trips.unpersist();
    }
  }
}
