package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.rdd.Rdd;
import java.util.List;
import java.util.Optional;

/**
 * A table's rows, grouped as a hash exchange on some columns would place them. Joins and aggregates
 * on those columns then need no exchange.
 *
 * @param keys columns of the table
 * @param chunks the table's chunks by bucket, or none if the buckets are persisted
 * @param persisted on a cluster, an RDD with a partition for each bucket, which the executors keep
 */
public record Buckets(
    List<Integer> keys, List<List<Chunk>> chunks, Optional<Rdd<Batch>> persisted) {
  public Buckets {
    keys = List.copyOf(keys);
    chunks = List.copyOf(chunks);
  }

  public Buckets(List<Integer> keys, List<List<Chunk>> chunks) {
    this(keys, chunks, Optional.empty());
  }

  public int count() {
    return persisted.map(Rdd::getNumPartitions).orElse(chunks.size());
  }
}
