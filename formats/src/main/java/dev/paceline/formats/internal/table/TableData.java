package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table at one moment: exact statistics, and rows that never change. A query is planned against a
 * snapshot and then reads that same snapshot, so the planner may rely on whatever is exact here.
 *
 * @param schema a field is nullable only if it may hold a null
 * @param statistics one for each field
 * @param chunks the rows in order
 * @param live present instead of chunks if the rows are elsewhere; their number is then a guess
 */
public record TableData(
    Schema schema, List<ColumnStatistics> statistics, List<Chunk> chunks, @Nullable LiveRows live) {
  public TableData(Schema schema, List<ColumnStatistics> statistics, List<Chunk> chunks) {
    this(schema, statistics, chunks, null);
  }

  public TableData {
    statistics = List.copyOf(statistics);
    chunks = List.copyOf(chunks);
    if (statistics.size() != schema.size()) {
      throw new IllegalArgumentException("Statistics must match the fields one for one");
    }
  }

  public long rowCount() {
    if (live != null) {
      return live.estimatedRows();
    }
    return chunks.stream().mapToLong(Chunk::rowCount).sum();
  }
}
