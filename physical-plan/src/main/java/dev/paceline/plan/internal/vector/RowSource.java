package dev.paceline.plan.internal.vector;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A running operator. One task's thread pulls from it until it gives null, and may ask again then.
 */
@FunctionalInterface
public interface RowSource {
  RowSource EMPTY = () -> null;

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
    return ofEach(batches, RowSource::of);
  }

  /** The rows of each item in turn. Each is opened when it is reached, and let go at its end. */
  static <T> RowSource ofEach(Iterator<T> items, Function<T, RowSource> open) {
    return new RowSource() {
      private RowSource current = EMPTY;

      @Override
      public @Nullable Rows next() {
        for (Rows rows = current.next(); ; rows = current.next()) {
          if (rows != null) {
            return rows;
          }
          current = EMPTY;
          if (!items.hasNext()) {
            return null;
          }
          current = open.apply(items.next());
        }
      }
    };
  }

  /** The rows of each source that a supplier gives before its first null. */
  static RowSource concat(Supplier<@Nullable RowSource> sources) {
    return ofEach(Batches.until(sources), source -> source);
  }

  /** Rows whose work starts only when the first are asked for. */
  static RowSource deferred(Supplier<RowSource> open) {
    return ofEach(List.of(open).iterator(), Supplier::get);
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

  /** Copies out each vector when it is asked for, in several batches if its texts are long. */
  default Iterator<Batch> batches() {
    return Batches.until(new Materializer(this::next)::next);
  }

  /** Copies out the rows in batches of at least {@code minRows}, or of some megabytes. */
  default Iterator<Batch> batches(List<DataType> types, int minRows) {
    return Batches.coalesce(
        Batches.until(new Materializer(new Stretches(this)::next)::next), types, minRows);
  }
}
