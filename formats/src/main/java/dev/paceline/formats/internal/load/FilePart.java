package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.cache.ChunkOrigin;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnTarget;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.formats.internal.table.Widening;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A file's share of a table: which of its columns or constants stands for each of the table's.
 *
 * @param places for each of the table's columns, its index in the file, or {@link
 *     TableColumn#ABSENT}
 * @param constants the one-row columns that come from the file's path, by the table's indexes
 */
record FilePart(
    ChunkStore store, ChunkOrigin origin, List<Integer> places, Map<Integer, Column> constants)
    implements Serializable {
  boolean holds(int column) {
    return places.get(column) != TableColumn.ABSENT;
  }

  /** Reads some of the table's columns for one of the file's chunks. */
  List<Column> read(StoredChunk chunk, List<Integer> columns, List<ColumnTarget> targets) {
    List<Integer> held = new ArrayList<>();
    List<ColumnTarget> heldTargets = new ArrayList<>();
    for (int column : columns) {
      if (holds(column)) {
        held.add(places.get(column));
        heldTargets.add(targets.get(column));
      }
    }
    Iterator<Column> stored = store.read(chunk, origin, held, heldTargets).iterator();
    List<Column> result = new ArrayList<>();
    for (int column : columns) {
      result.add(holds(column) ? stored.next() : repeat(column, targets.get(column), chunk.rows()));
    }
    return result;
  }

  private Column repeat(int column, ColumnTarget target, int rows) {
    Column constant = constants.get(column);
    return constant == null || constant.isNull(0)
        ? target.nulls(rows)
        : constant.gather(new int[rows], rows);
  }

  /** Null if the column has only nulls in the chunk. */
  @Nullable ValueRange range(StoredChunk chunk, int column, DataType type) {
    if (holds(column)) {
      ValueRange range = chunk.ranges().get(places.get(column));
      return range == null ? null : Widening.range(range, type);
    }
    Column constant = constants.get(column);
    Object value = constant == null ? null : JavaValues.get(constant, type, 0);
    return value == null ? null : new ValueRange(value, value);
  }
}
