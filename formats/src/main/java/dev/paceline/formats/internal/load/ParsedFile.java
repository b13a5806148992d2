package dev.paceline.formats.internal.load;

import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.csv.CsvFile;

/** A file of a table with what parsing it gave, and the store that has its chunks. */
record ParsedFile(TableFile file, CsvFile csv, ChunkStore store) {
  String name() {
    return file.name();
  }
}
