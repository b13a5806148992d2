package dev.paceline.jdbc.internal.service;

import dev.paceline.columnar.internal.Batch;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement's outcome. One thread at a time reads it; any thread may close it. */
public interface Cursor extends AutoCloseable {
  Heading heading();

  /** Waits for the next batch, which is never empty. Null only when the result is complete. */
  @Nullable Batch next();

  /** Stops whatever work is left. May be called again. */
  @Override
  void close();

  /** A result that is at hand. */
  static Cursor of(Heading heading, List<Batch> batches) {
    Iterator<Batch> rest = batches.stream().filter(batch -> batch.rowCount() > 0).iterator();
    return new Cursor() {
      @Override
      public Heading heading() {
        return heading;
      }

      @Override
      public @Nullable Batch next() {
        return rest.hasNext() ? rest.next() : null;
      }

      @Override
      public void close() {}
    };
  }
}
