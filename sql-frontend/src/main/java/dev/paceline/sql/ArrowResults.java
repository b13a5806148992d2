package dev.paceline.sql;

import dev.paceline.sql.internal.objects.VectorReader;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/**
 * Results as Apache Arrow vectors. Only this class needs {@code arrow-vector} and one of Arrow's
 * allocators on the class path; Paceline itself does not bring them.
 */
public final class ArrowResults {
  private ArrowResults() {}

  /** Runs a query. Closing the reader stops it and frees its vectors. */
  public static ArrowReader reader(QueryResult result, BufferAllocator allocator) {
    return new VectorReader(result.outcome().start(), allocator);
  }
}
