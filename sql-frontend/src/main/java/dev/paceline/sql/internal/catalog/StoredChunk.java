package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.ipc.ArrowFile;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.rdd.internal.io.FaultPoint;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One data file of a stored table. Its columns stay in memory as the budget allows. */
final class StoredChunk implements Chunk {
  /**
   * A later INSERT may replace a table's last file with a longer one, if it is below both sizes.
   */
  private static final int SMALL_ROWS = 1 << 13;

  private static final int SMALL_BYTES = 1 << 20;

  private final String path;
  private final String name;
  private final int rowCount;
  private final List<DataType> types;
  private final List<@Nullable ValueRange> ranges;
  private final ColumnMemory.Area memory;

  /** Makes the chunk for a file that has just been read or written. */
  StoredChunk(Path path, Batch rows, Totals totals, ColumnMemory.Area memory) {
    this.path = path.toString();
    this.memory = memory;
    name = path.getFileName().toString();
    rowCount = rows.rowCount();
    types = totals.schema().types();
    ranges = totals.ranges();
    for (int i = 0; i < types.size(); i++) {
      memory.offer(name, i, new ColumnMemory.Held(rows.column(i), types.get(i)));
    }
  }

  static boolean isSmall(Batch rows) {
    return rows.rowCount() < SMALL_ROWS && rows.sizeInBytes() < SMALL_BYTES;
  }

  static Batch readAll(Path path, List<DataType> types) {
    List<Column> columns = read(path, types, IntStream.range(0, types.size()).boxed().toList());
    return new Batch(columns, columns.get(0).length());
  }

  private static List<Column> read(Path path, List<DataType> types, List<Integer> indexes) {
    try (FileChannel channel = FileChannel.open(path)) {
      FaultPoint.READ_TABLE.reach(path);
      ArrowFile file = ArrowFile.open(channel);
      if (!file.schema().types().equals(types) || file.batchCount() != 1) {
        throw CatalogFile.damaged(
            "The columns that it declares are not those of " + path.getFileName() + ".");
      }
      List<Column> columns = new ArrayList<>();
      for (int index : indexes) {
        columns.add(file.readColumn(0, index));
      }
      return columns;
    } catch (IOException e) {
      throw FileErrors.of(path.toString(), e);
    }
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public Batch read(List<Integer> columns) {
    Map<Integer, Column> found = new HashMap<>();
    for (int index : columns) {
      ColumnMemory.Held held = memory.get(name, index);
      if (held != null) {
        found.put(index, held.column());
      }
    }
    List<Integer> missing = columns.stream().filter(index -> !found.containsKey(index)).toList();
    if (!missing.isEmpty()) {
      Iterator<Column> fetched = read(Path.of(path), types, missing).iterator();
      for (int index : missing) {
        Column column = fetched.next();
        memory.put(name, index, new ColumnMemory.Held(column, types.get(index)), column);
        found.put(index, column);
      }
    }
    return new Batch(columns.stream().map(found::get).toList(), rowCount);
  }

  @Override
  public Optional<ValueRange> range(int column) {
    return Optional.ofNullable(ranges.get(column));
  }
}
