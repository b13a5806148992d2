package dev.paceline.formats.internal.load;

import dev.paceline.formats.internal.cache.ColumnCache;
import java.util.Optional;

/**
 * What a session says about its loads.
 *
 * @param cache empty if the column cache is off
 */
public record LoadSettings(Optional<ColumnCache> cache, LoadListener listener) {}
