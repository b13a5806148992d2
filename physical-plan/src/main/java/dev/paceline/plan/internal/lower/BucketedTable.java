package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.node.Buckets;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.StorageLevel;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.Iterators;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A copy of a table in memory, hash-partitioned once so that queries need not do it again. On a
 * cluster it stays with the executors.
 */
public record BucketedTable(TableData table, Buckets buckets) {
  /** Runs the exchange. Tables made with equal settings are partitioned alike. */
  public static BucketedTable of(
      RddContext context, TableData source, List<Integer> keys, ExecutionSettings settings) {
    Schema schema = source.schema();
    Flow rows =
        new Lowering(context, List.of(), settings)
            .lower(new Scan("table", source, IntStream.range(0, schema.size()).boxed().toList()));
    Flow placed = Exchanges.hash(rows, keys, settings.partitions());
    List<ColumnStatistics> statistics =
        source.statistics().stream().map(BucketedTable::unordered).toList();
    if (Primitives.isOnCluster(context)) {
      return new BucketedTable(
          new TableData(schema, statistics, source.chunks()),
          new Buckets(keys, List.of(), Optional.of(persisted(placed))));
    }
    List<List<Chunk>> chunks = collected(placed);
    return new BucketedTable(
        new TableData(schema, statistics, chunks.stream().flatMap(List::stream).toList()),
        new Buckets(keys, chunks));
  }

  private static Rdd<Batch> persisted(Flow placed) {
    Rdd<Batch> buckets = placed.toRdd().persist(StorageLevel.MEMORY_AND_DISK);
    try {
      buckets.count();
      return buckets;
    } catch (RuntimeException e) {
      buckets.unpersist();
      throw e;
    } finally {
      Primitives.release(buckets);
    }
  }

  private static List<List<Chunk>> collected(Flow placed) {
    Rdd<List<Batch>> buckets =
        placed.into((task, bucket) -> List.of(Iterators.toList(bucket.batches())).iterator());
    try {
      return buckets.collect().stream()
          .map(bucket -> MemoryTables.of(placed.schema(), bucket).chunks())
          .toList();
    } finally {
      Primitives.release(buckets);
    }
  }

  private static ColumnStatistics unordered(ColumnStatistics known) {
    return new ColumnStatistics(
        known.nullCount(),
        known.distinctCount(),
        known.unique(),
        false,
        known.range(),
        known.bytesPerRow());
  }
}
