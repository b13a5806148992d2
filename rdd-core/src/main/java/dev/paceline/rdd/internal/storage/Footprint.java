package dev.paceline.rdd.internal.storage;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory and files held for one RDD. It refers to no element, so it can outlive the data and
 * settle the account after the collector has taken it. Thread-safe.
 */
final class Footprint {
  private final Resources resources;
  private final AtomicLong memoryBytes = new AtomicLong();
  private final Set<Path> files = ConcurrentHashMap.newKeySet();

  Footprint(Resources resources) {
    this.resources = resources;
  }

  /** Takes over bytes that are already reserved, and files that already exist. */
  void add(long bytes, Collection<Path> newFiles) {
    memoryBytes.addAndGet(bytes);
    files.addAll(newFiles);
  }

  void free(long bytes, Collection<Path> oldFiles) {
    // After freeAll there is nothing left to give back.
    long before = memoryBytes.getAndUpdate(held -> Math.max(0, held - bytes));
    resources.budget().release(Math.min(before, bytes));
    for (Path file : oldFiles) {
      files.remove(file);
      resources.scratch().delete(file);
    }
  }

  void freeAll() {
    free(Long.MAX_VALUE, List.copyOf(files));
  }
}
