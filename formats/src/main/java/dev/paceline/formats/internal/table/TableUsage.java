package dev.paceline.formats.internal.table;

/**
 * The room that a table takes now.
 *
 * @param cachedChunks the chunks that have at least one column in memory
 * @param diskBytes in the column cache
 */
public record TableUsage(
    String name,
    Level level,
    long rows,
    int chunks,
    int cachedChunks,
    long memoryBytes,
    long diskBytes) {
  /** Where a table's columns are kept. */
  public enum Level {
    MEMORY_ONLY,
    MEMORY_AND_DISK,
    /** In memory, and hash-partitioned by CACHE TABLE. */
    PARTITIONED
  }

  public static TableUsage inMemory(String name, Level level, TableData data, long bytes) {
    int chunks = data.chunks().size();
    return new TableUsage(name, level, data.rowCount(), chunks, chunks, bytes, 0);
  }
}
