package dev.paceline.formats.internal.cache;

import dev.paceline.columnar.internal.Batch;
import java.io.Serializable;
import java.util.List;

/** The file behind some chunks. It is all that the cache needs of a format. Thread-safe. */
public interface ChunkOrigin extends Serializable {
  List<String> names();

  /** All of a chunk's columns as they were first made; fails if the file has changed since. */
  Batch remake(StoredChunk chunk);
}
