package dev.paceline.formats.internal.cache;

import java.time.Instant;

/**
 * The cached columns of one file.
 *
 * @param source the file's path, or empty if the entry is unfinished or damaged
 * @param bytes the disk space that the entry takes
 */
public record CacheEntry(String source, long rows, long bytes, Instant lastUsed) {}
