package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.cache.ChunkOrigin;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.formats.internal.typed.ColumnarFile;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file that carries its own types, with what is known of its columns.
 *
 * @param layout present if the columns are read from the file itself rather than from the cache
 */
record TypedFile(
    TableFile file,
    Schema schema,
    List<StoredChunk> chunks,
    List<Facts> columns,
    List<String> warnings,
    ChunkStore store,
    ChunkOrigin origin,
    @Nullable ColumnarFile layout) {

  /**
   * What is known of one column.
   *
   * @param nulls an estimate, but zero only if there is none
   * @param bounded whether every chunk that has a value has a range
   * @param exact present if every value has been seen
   */
  record Facts(long nulls, long bytes, boolean bounded, @Nullable ColumnSummary exact) {
    static Facts of(ColumnSummary summary) {
      return new Facts(summary.nulls(), summary.bytes(), true, summary);
    }
  }

  long rows() {
    return chunks.stream().mapToLong(StoredChunk::rows).sum();
  }

  /** The chunk with other types and ranges, under a name that says whether it is the same data. */
  static StoredChunk restated(
      StoredChunk chunk, String name, List<DataType> types, List<@Nullable ValueRange> ranges) {
    return new StoredChunk(
        name,
        chunk.start(),
        chunk.end(),
        chunk.rows(),
        chunk.onDisk() && name.equals(chunk.name()),
        types,
        ranges);
  }

  /** The position of a chunk among those that start at the given offsets. */
  static int indexOf(StoredChunk chunk, List<Long> starts) {
    return Collections.binarySearch(starts, chunk.start());
  }
}
