package dev.paceline.rdd;

import dev.paceline.rdd.internal.lineage.Storage;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a persisted RDD keeps its partitions. On one machine, the levels that end in {@code _2}
 * keep one copy, like their plain forms.
 */
public enum StorageLevel {
  /** Not persisted. */
  NONE(null),
  /** As objects. Partitions that do not fit are recomputed when needed. */
  MEMORY_ONLY(new Storage(true, false, false, false, 1)),
  /** As {@link #MEMORY_ONLY}, with two copies on a cluster. */
  MEMORY_ONLY_2(new Storage(true, false, false, false, 2)),
  /** Serialized, which is smaller and slower. Partitions that do not fit are recomputed. */
  MEMORY_ONLY_SER(new Storage(true, false, true, false, 1)),
  /** As {@link #MEMORY_ONLY_SER}, with two copies on a cluster. */
  MEMORY_ONLY_SER_2(new Storage(true, false, true, false, 2)),
  /** As objects. Partitions that do not fit go to disk. */
  MEMORY_AND_DISK(new Storage(true, true, false, false, 1)),
  /** As {@link #MEMORY_AND_DISK}, with two copies on a cluster. */
  MEMORY_AND_DISK_2(new Storage(true, true, false, false, 2)),
  /** Serialized. Partitions that do not fit go to disk. */
  MEMORY_AND_DISK_SER(new Storage(true, true, true, false, 1)),
  /** As {@link #MEMORY_AND_DISK_SER}, with two copies on a cluster. */
  MEMORY_AND_DISK_SER_2(new Storage(true, true, true, false, 2)),
  /** Serialized, on disk. */
  DISK_ONLY(new Storage(false, true, true, false, 1)),
  /** As {@link #DISK_ONLY}, with two copies on a cluster. */
  DISK_ONLY_2(new Storage(false, true, true, false, 2)),
  /** Serialized in direct buffers, under the same budget. Partitions that do not fit go to disk. */
  OFF_HEAP(new Storage(true, true, true, true, 1));

  @SuppressWarnings("ImmutableEnumChecker") // A record of primitives.
  final @Nullable Storage storage;

  StorageLevel(@Nullable Storage storage) {
    this.storage = storage;
  }

  static StorageLevel of(@Nullable Storage storage) {
    return Arrays.stream(values())
        .filter(level -> Objects.equals(level.storage, storage))
        .findFirst()
        .orElseThrow();
  }
}
