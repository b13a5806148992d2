package dev.paceline.plan.internal.vector;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lazy sequences of batches. */
public final class Batches {
  private Batches() {}

  /** The batches that a supplier gives before its first null. */
  public static Iterator<Batch> until(Supplier<@Nullable Batch> supplier) {
    return new Iterator<>() {
      private @Nullable Batch pending;
      private boolean ended;

      @Override
      public boolean hasNext() {
        if (pending == null && !ended) {
          pending = supplier.get();
          ended = pending == null;
        }
        return !ended;
      }

      @Override
      public Batch next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        Batch batch = requireNonNull(pending);
        pending = null;
        return batch;
      }
    };
  }

  /** Joins neighbours until each batch but the last has at least {@code minRows}. */
  public static Iterator<Batch> coalesce(
      Iterator<Batch> batches, List<DataType> types, int minRows) {
    return until(
        () -> {
          List<Batch> run = new ArrayList<>();
          for (long rows = 0; rows < minRows && batches.hasNext(); ) {
            Batch batch = batches.next();
            run.add(batch);
            rows += batch.rowCount();
          }
          return run.isEmpty() ? null : Batch.concat(types, run);
        });
  }

  public static List<Batch> toList(Iterator<Batch> batches) {
    List<Batch> all = new ArrayList<>();
    batches.forEachRemaining(all::add);
    return all;
  }
}
