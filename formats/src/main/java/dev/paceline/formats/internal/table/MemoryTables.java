package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes tables of rows that are already in memory. */
public final class MemoryTables {
  private record BatchChunk(Batch batch, List<@Nullable ValueRange> ranges) implements Chunk {
    @Override
    public int rowCount() {
      return batch.rowCount();
    }

    @Override
    public Batch read(List<Integer> columns) {
      return new Batch(columns.stream().map(batch::column).toList(), batch.rowCount());
    }

    @Override
    public Optional<ValueRange> range(int column) {
      return Optional.ofNullable(ranges.get(column));
    }
  }

  private static final int CHUNK_ROWS = 1 << 15;

  private MemoryTables() {}

  /** A table with statistics. Small batches are joined, and the schema is kept as it is given. */
  public static TableData of(Schema schema, List<Batch> batches) {
    List<List<ColumnSummary>> summaries = new ArrayList<>();
    List<Chunk> chunks = new ArrayList<>();
    for (Batch batch : joinSmall(schema, batches)) {
      List<ColumnSummary> ofBatch =
          IntStream.range(0, schema.size())
              .mapToObj(column -> ColumnSummary.of(batch.column(column), schema.type(column)))
              .toList();
      summaries.add(ofBatch);
      chunks.add(new BatchChunk(batch, ofBatch.stream().map(ColumnSummary::range).toList()));
    }
    List<ColumnStatistics> statistics = new ArrayList<>();
    for (int index = 0; index < schema.size(); index++) {
      int column = index;
      List<ColumnSummary> runs = summaries.stream().map(ofBatch -> ofBatch.get(column)).toList();
      statistics.add(ColumnSummary.merge(schema.type(column), runs).toStatistics());
    }
    return new TableData(schema, statistics, chunks);
  }

  /** One batch as a chunk, with null for the range of a column that has only nulls. */
  public static Chunk chunk(Batch batch, List<@Nullable ValueRange> ranges) {
    return new BatchChunk(batch, ranges);
  }

  private static List<Batch> joinSmall(Schema schema, List<Batch> batches) {
    List<Batch> joined = new ArrayList<>();
    int from = 0;
    long rows = 0;
    for (int to = 1; to <= batches.size(); to++) {
      rows += batches.get(to - 1).rowCount();
      if (rows >= CHUNK_ROWS || (to == batches.size() && rows > 0)) {
        joined.add(Batch.concat(schema.types(), batches.subList(from, to)));
        from = to;
        rows = 0;
      }
    }
    return joined;
  }
}
