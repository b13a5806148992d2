package dev.paceline.formats.internal.cache;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;

/** The column cache. */
public record ColumnCache(Path folder, long maxBytes) {
  public static final long DEFAULT_MAX_BYTES = 20L << 30;

  public static Path defaultFolder() {
    return Path.of(requireNonNullElse(System.getenv("PACELINE_CACHE_DIR"), ".cache"));
  }

  public List<CacheEntry> list() {
    return List.of();
  }

  public long clear() {
    return 0;
  }
}
