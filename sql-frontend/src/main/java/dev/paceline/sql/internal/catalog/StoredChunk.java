package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ipc.ArrowFile;
import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.ValueRange;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One data file of a stored table. Its columns stay in memory until the collector needs the room.
 */
final class StoredChunk implements Chunk {
  /** A later INSERT may replace a file below this size with a longer one. */
  static final int SMALL_ROWS = 1 << 13;

  private final String path;
  private final int rowCount;
  private final List<ColumnSummary> summaries;

  /** The rows of a small file, for the queries that are still running when it is replaced. */
  private final List<Column> pinned;

  private final transient @Nullable AtomicReferenceArray<SoftReference<Column>> loaded;

  private StoredChunk(Path path, Schema schema, List<Column> columns) {
    this.path = path.toString();
    rowCount = columns.get(0).length();
    summaries =
        IntStream.range(0, columns.size())
            .mapToObj(i -> ColumnSummary.of(columns.get(i), schema.type(i)).compact())
            .toList();
    pinned = rowCount < SMALL_ROWS ? columns : List.of();
    loaded = new AtomicReferenceArray<>(columns.size());
    for (int i = 0; i < columns.size(); i++) {
      loaded.set(i, new SoftReference<>(columns.get(i)));
    }
  }

  static StoredChunk open(Path path, Schema schema) {
    try (FileChannel channel = FileChannel.open(path)) {
      ArrowFile file = ArrowFile.open(channel);
      if (!file.schema().types().equals(schema.types()) || file.batchCount() != 1) {
        throw CatalogFile.damaged(
            "The columns that it declares are not those of " + path.getFileName() + ".");
      }
      List<Column> columns = new ArrayList<>();
      while (columns.size() < schema.size()) {
        columns.add(file.readColumn(0, columns.size()));
      }
      return new StoredChunk(path, schema, List.copyOf(columns));
    } catch (IOException e) {
      throw FileErrors.of(path.toString(), e);
    }
  }

  ColumnSummary summary(int column) {
    return summaries.get(column);
  }

  Batch readAll() {
    return read(IntStream.range(0, summaries.size()).boxed().toList());
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public Batch read(List<Integer> columns) {
    return new Batch(columns.stream().map(this::column).toList(), rowCount);
  }

  @Override
  public Optional<ValueRange> range(int column) {
    return Optional.ofNullable(summaries.get(column).range());
  }

  private Column column(int index) {
    Column column =
        !pinned.isEmpty() ? pinned.get(index) : loaded == null ? null : loaded.get(index).get();
    if (column != null) {
      return column;
    }
    try (FileChannel channel = FileChannel.open(Path.of(path))) {
      column = ArrowFile.open(channel).readColumn(0, index);
    } catch (IOException e) {
      throw FileErrors.of(path, e);
    }
    if (loaded != null) {
      loaded.set(index, new SoftReference<>(column));
    }
    return column;
  }
}
