package dev.paceline.plan.internal.vector;

import dev.paceline.columnar.internal.Batch;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A running operator. One task's thread pulls from it until it gives null, and may ask again then.
 */
@FunctionalInterface
public interface RowSource {
  /** Between one and {@link Rows#MAX_COUNT} rows, or null at the end. */
  @Nullable Rows next();

  static RowSource of(Batch batch) {
    return of(batch, 0, batch.rowCount());
  }

  /** Cuts the rows from {@code from} up to {@code to} into vectors. */
  static RowSource of(Batch batch, int from, int to) {
    return new RowSource() {
      private int next = from;

      @Override
      public @Nullable Rows next() {
        int count = Math.min(Rows.MAX_COUNT, to - next);
        if (count <= 0) {
          return null;
        }
        next += count;
        return Rows.of(batch, Selection.from(next - count), count);
      }
    };
  }

  static RowSource of(Iterator<Batch> batches) {
    return new RowSource() {
      private RowSource current = () -> null;

      @Override
      public @Nullable Rows next() {
        Rows rows = current.next();
        while (rows == null && batches.hasNext()) {
          current = of(batches.next());
          rows = current.next();
        }
        return rows;
      }
    };
  }

  /** Transforms each vector, and drops those that come out empty. */
  default RowSource map(UnaryOperator<Rows> step) {
    return () -> {
      for (Rows rows = next(); rows != null; rows = next()) {
        Rows result = step.apply(rows);
        if (result.count() > 0) {
          return result;
        }
      }
      return null;
    };
  }

  default void forEach(Consumer<Rows> action) {
    for (Rows rows = next(); rows != null; rows = next()) {
      action.accept(rows);
    }
  }

  /** Copies out each vector when it is asked for. */
  default Iterator<Batch> batches() {
    return Batches.until(
        () -> {
          Rows rows = next();
          return rows == null ? null : rows.materialize();
        });
  }
}
