package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.TableUsage;
import java.util.List;
import java.util.Optional;

/** What is known of one definition's files between queries. Thread-safe. */
interface OpenTable {
  String formatName();

  Snapshot load(List<TableFile> files, LoadSettings settings);

  Schema peek(List<TableFile> files, LoadSettings settings);

  /** Empty until the table has been loaded, and while a load is under way. */
  Optional<TableUsage> usage();

  /** About the heap that the files' descriptions and statistics take. */
  long heapBytes();

  /** Gives back the memory of the columns. Queries that still run read on from the disk. */
  void release();
}
