package dev.paceline.formats.internal.cache;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import java.io.Serializable;
import java.util.List;

/** The file behind some chunks. It is all that the cache needs of a format. Thread-safe. */
public interface ChunkOrigin extends Serializable {
  List<String> names();

  /** All of a chunk's columns as they were first made; fails if the file has changed since. */
  Batch remake(StoredChunk chunk);

  /** Some of them, for a chunk that is not cached. A file of columns need not read the others. */
  default List<Column> remake(StoredChunk chunk, List<Integer> columns) {
    Batch batch = remake(chunk);
    return columns.stream().map(batch::column).toList();
  }

  /** The hosts that store the bytes from which a chunk is made, if its file's store tells. */
  List<String> hosts(StoredChunk chunk);
}
