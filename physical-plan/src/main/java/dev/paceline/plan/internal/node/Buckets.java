package dev.paceline.plan.internal.node;

import dev.paceline.formats.internal.table.Chunk;
import java.util.List;

/**
 * A table's chunks, grouped as a hash exchange on some columns would place their rows. Joins and
 * aggregates on those columns then need no exchange.
 *
 * @param keys columns of the table
 */
public record Buckets(List<Integer> keys, List<List<Chunk>> chunks) {
  public Buckets {
    keys = List.copyOf(keys);
    chunks = List.copyOf(chunks);
  }
}
