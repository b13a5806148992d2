package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.formats.internal.cache.ChunkOrigin;
import dev.paceline.formats.internal.cache.StoredChunk;
import java.util.List;
import java.util.stream.IntStream;

/** An origin that makes each column by itself. */
interface ColumnOrigin extends ChunkOrigin {
  Column column(StoredChunk chunk, int column);

  @Override
  default List<Column> remake(StoredChunk chunk, List<Integer> columns) {
    return columns.stream().map(column -> column(chunk, column)).toList();
  }

  @Override
  default Batch remake(StoredChunk chunk) {
    return new Batch(
        remake(chunk, IntStream.range(0, names().size()).boxed().toList()), chunk.rows());
  }
}
