package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.node.Buckets;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import java.util.List;
import java.util.stream.IntStream;

/** A copy of a table in memory, hash-partitioned once so that queries need not do it again. */
public record BucketedTable(TableData table, Buckets buckets) {
  /** Runs the exchange. Tables made with equal settings are partitioned alike. */
  public static BucketedTable of(
      RddContext context, TableData source, List<Integer> keys, ExecutionSettings settings) {
    Schema schema = source.schema();
    Flow rows =
        new Lowering(context, List.of(), settings)
            .lower(new Scan("table", source, IntStream.range(0, schema.size()).boxed().toList()));
    Rdd<List<Batch>> partitions =
        Exchanges.hash(rows, keys, settings.partitions())
            .into((task, bucket) -> List.of(Batches.toList(bucket.batches())).iterator());
    try {
      List<List<Chunk>> chunks =
          partitions.collect().stream()
              .map(bucket -> MemoryTables.of(schema, bucket).chunks())
              .toList();
      List<ColumnStatistics> statistics =
          source.statistics().stream()
              .map(
                  known ->
                      new ColumnStatistics(
                          known.nullCount(),
                          known.distinctCount(),
                          known.unique(),
                          false,
                          known.range(),
                          known.bytesPerRow()))
              .toList();
      return new BucketedTable(
          new TableData(schema, statistics, chunks.stream().flatMap(List::stream).toList()),
          new Buckets(keys, chunks));
    } finally {
      Primitives.release(partitions);
    }
  }
}
