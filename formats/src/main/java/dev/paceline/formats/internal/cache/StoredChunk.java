package dev.paceline.formats.internal.cache;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.table.ValueRange;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes a parsed chunk of a file, wherever its columns are.
 *
 * @param name the same in every process that parses the same bytes in the same way
 * @param start the offset of its text, for the {@link ChunkOrigin}
 * @param onDisk whether it was written to the column cache
 * @param ranges null for a column that has only nulls
 */
public record StoredChunk(
    String name,
    long start,
    long end,
    int rows,
    boolean onDisk,
    List<DataType> types,
    List<@Nullable ValueRange> ranges)
    implements Serializable {}
