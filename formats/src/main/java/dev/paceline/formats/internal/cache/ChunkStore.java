package dev.paceline.formats.internal.cache;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.ipc.ArrowFile;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.ValueRange;
import java.io.IOException;
import java.io.Serializable;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the chunks of one file, and finds their columns again: in memory, else in the column cache,
 * else in the file itself. Any of the first two may lose anything at any time. Thread-safe.
 */
public final class ChunkStore implements Serializable {
  /** Keeps nothing. */
  public static final ChunkStore NONE = new ChunkStore(null, null, new AtomicLong());

  private static final String EXTENSION = ".arrow";
  private static final int LARGE_TEXT_BYTES = 1 << 19;
  private static final long MARKING_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final ColumnMemory.@Nullable Area memory;

  private final @Nullable EntryFolder entry;
  private final AtomicLong room;
  private transient volatile long lastMarked = System.nanoTime() - MARKING_INTERVAL_NANOS;

  /**
   * Makes a store.
   *
   * @param entry null if the column cache is off
   * @param room the bytes that the load, with all its files, may still write to the cache
   */
  public ChunkStore(
      ColumnMemory.@Nullable Area memory, @Nullable EntryFolder entry, AtomicLong room) {
    this.memory = memory;
    this.entry = entry;
    this.room = room;
  }

  /** Takes the columns that a scan made of the text from {@code start} to {@code end}. */
  public StoredChunk add(
      String scanId,
      long start,
      long end,
      List<String> names,
      List<ColumnSummary> summaries,
      Batch batch) {
    String name = scanId + "-" + start + "-" + end;
    List<DataType> types = summaries.stream().map(ColumnSummary::type).toList();
    boolean onDisk = room.addAndGet(-batch.sizeInBytes()) >= 0 && write(name, names, types, batch);
    for (int column = 0; memory != null && column < types.size(); column++) {
      // Free text is most of a table's bytes and is seldom read, and the collector would copy it
      // again and again during the load. It can wait on disk until a query asks for it.
      if (onDisk
          && batch.column(column) instanceof TextColumn text
          && text.sizeInBytes() >= LARGE_TEXT_BYTES) {
        continue;
      }
      memory.offer(name, column, new ColumnMemory.Held(batch.column(column), types.get(column)));
    }
    List<@Nullable ValueRange> ranges = new ArrayList<>();
    summaries.forEach(summary -> ranges.add(summary.range()));
    return new StoredChunk(
        name, start, end, batch.rowCount(), onDisk, types, Collections.unmodifiableList(ranges));
  }

  /** Records a file's description, if all its chunks were written, and deletes any others. */
  public void commit(String source, Record description, List<StoredChunk> chunks) {
    if (entry != null && chunks.stream().allMatch(StoredChunk::onDisk)) {
      entry.commit(
          source,
          chunks.stream().mapToLong(StoredChunk::rows).sum(),
          description,
          chunks.stream().map(chunk -> chunk.name() + EXTENSION).collect(Collectors.toSet()));
    }
  }

  /** The same files, for columns that are wanted only on the way to others. */
  public ChunkStore withoutMemory() {
    return new ChunkStore(null, entry, room);
  }

  /** The description that some process committed, unless it is missing or damaged. */
  public <R extends Record> Optional<R> description(Class<R> type) {
    return entry == null ? Optional.empty() : entry.description(type);
  }

  /** Some of a chunk's columns, each in the form of its target. */
  public List<Column> read(
      StoredChunk chunk, ChunkOrigin origin, List<Integer> columns, List<ColumnTarget> targets) {
    ColumnMemory.@Nullable Held[] held = new ColumnMemory.Held[columns.size()];
    List<Integer> missing = new ArrayList<>();
    for (int i = 0; i < held.length; i++) {
      ColumnMemory.Held found = memory == null ? null : memory.get(chunk.name(), columns.get(i));
      DataType parsedType = chunk.types().get(columns.get(i));
      if (found != null
          && (found.type().equals(targets.get(i).type()) || found.type().equals(parsedType))) {
        held[i] = found;
      } else {
        missing.add(columns.get(i));
      }
    }
    Iterator<Column> fetched =
        missing.isEmpty() ? Collections.emptyIterator() : fetch(chunk, origin, missing).iterator();
    List<Column> result = new ArrayList<>(held.length);
    for (int i = 0; i < held.length; i++) {
      ColumnMemory.Held found = held[i];
      ColumnTarget target = targets.get(i);
      Column column =
          found == null
              ? target.adapt(fetched.next(), chunk.types().get(columns.get(i)))
              : target.adapt(found.column(), found.type());
      if (found == null || column != found.column()) {
        remember(chunk.name(), columns.get(i), column, target);
      }
      result.add(column);
    }
    return result;
  }

  /** The size of a chunk in the column cache, or zero if it is not there. */
  public long diskBytes(StoredChunk chunk) {
    return entry == null ? 0 : entry.sizeOf(chunk.name() + EXTENSION);
  }

  /** A column that was {@linkplain #remember remembered}, if it is still in memory. */
  public @Nullable Column recall(String name, int index) {
    ColumnMemory.Held held = memory == null ? null : memory.get(name, index);
    return held == null ? null : held.column();
  }

  /** Keeps a column in memory only. */
  public void remember(String name, int index, Column column, ColumnTarget form) {
    if (memory != null) {
      memory.put(name, index, new ColumnMemory.Held(column, form.type()), form.ownPart(column));
    }
  }

  private List<Column> fetch(StoredChunk chunk, ChunkOrigin origin, List<Integer> columns) {
    Optional<List<Column>> cached = readCached(chunk, columns);
    if (cached.isPresent()) {
      return cached.get();
    }
    if (!chunk.onDisk()) {
      return origin.remake(chunk, columns);
    }
    Batch batch = origin.remake(chunk);
    write(chunk.name(), origin.names(), chunk.types(), batch);
    return columns.stream().map(batch::column).toList();
  }

  private Optional<List<Column>> readCached(StoredChunk chunk, List<Integer> columns) {
    if (entry == null || !chunk.onDisk()) {
      return Optional.empty();
    }
    try (FileChannel channel = entry.open(chunk.name() + EXTENSION)) {
      if (System.nanoTime() - lastMarked > MARKING_INTERVAL_NANOS) {
        lastMarked = System.nanoTime();
        entry.markUsed();
      }
      ArrowFile file = ArrowFile.open(channel);
      if (file.batchCount() != 1 || !file.schema().types().equals(chunk.types())) {
        return Optional.empty();
      }
      List<Column> read = new ArrayList<>();
      for (int column : columns) {
        read.add(file.readColumn(0, column));
      }
      return read.get(0).length() == chunk.rows() ? Optional.of(read) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty(); // Evicted or damaged, and about to be made again.
    }
  }

  private boolean write(String name, List<String> names, List<DataType> types, Batch batch) {
    if (entry == null) {
      return false;
    }
    List<Field> fields =
        IntStream.range(0, types.size())
            .mapToObj(i -> new Field(names.get(i), types.get(i), true))
            .toList();
    return entry.write(
        name + EXTENSION,
        batch.sizeInBytes(),
        out -> ArrowFile.write(new Schema(fields), List.of(batch), out));
  }
}
