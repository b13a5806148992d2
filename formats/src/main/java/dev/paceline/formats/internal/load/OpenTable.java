package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.table.TableUsage;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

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

  /** The room that some loaded files take, or nothing if there are none. */
  static <F> Optional<TableUsage> usageOf(
      String location,
      ColumnMemory.Area memory,
      List<F> files,
      Function<F, ChunkStore> store,
      Function<F, List<StoredChunk>> chunksOf) {
    Map<String, Long> held = memory.bytesByChunk();
    long rows = 0;
    long disk = 0;
    int chunks = 0;
    int cached = 0;
    for (F file : files) {
      for (StoredChunk chunk : chunksOf.apply(file)) {
        rows += chunk.rows();
        disk += store.apply(file).diskBytes(chunk);
        chunks++;
        cached += held.containsKey(chunk.name()) ? 1 : 0;
      }
    }
    long bytes = held.values().stream().mapToLong(Long::longValue).sum();
    TableUsage.Level level =
        disk > 0 ? TableUsage.Level.MEMORY_AND_DISK : TableUsage.Level.MEMORY_ONLY;
    return files.isEmpty()
        ? Optional.empty()
        : Optional.of(new TableUsage(location, level, rows, chunks, cached, bytes, disk));
  }
}
