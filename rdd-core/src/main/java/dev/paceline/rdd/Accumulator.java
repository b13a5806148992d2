package dev.paceline.rdd;

import dev.paceline.rdd.function.Function0;
import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.lineage.Updates;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A total that tasks add to and the program reads.
 *
 * <p>A task adds to a partial total of its own, which is merged in only if the task succeeds. So a
 * retried or speculated task counts once, and so does a persisted or shuffled partition however
 * often it is recomputed. Another action over an RDD that is not persisted computes it again, and
 * counts again. Thread-safe.
 *
 * @param <I> what is added
 * @param <O> the total
 */
public final class Accumulator<I, O> implements Serializable {
  /** A total that a function may replace. */
  private static final class Cell<O> implements Serializable {
    O value;

    Cell(O value) {
      this.value = value;
    }
  }

  private static final AtomicLong IDS = new AtomicLong();

  private final @Nullable String name;
  private final Function0<O> zero;
  private final Function2<O, I, O> add;
  private final Function2<O, O, O> merge;
  private final Total total = new Total();

  Accumulator(
      @Nullable String name, Function0<O> zero, Function2<O, I, O> add, Function2<O, O, O> merge) {
    this.name = name;
    this.zero = zero;
    this.add = add;
    this.merge = merge;
  }

  /** Returns the name that it was made with, if any. */
  public Optional<String> name() {
    return Optional.ofNullable(name);
  }

  /** Adds a value, from a task or from the program. */
  public void add(I value) {
    if (TaskContext.get() instanceof Task task) {
      Cell<O> partial = task.updates().partialOf(total);
      partial.value = call(add, partial.value, value);
    } else {
      total.merge(new Cell<>(call(add, newZero(), value)));
    }
  }

  /** Returns a copy of the total so far. Tasks cannot read it, as it depends on their timing. */
  public O value() {
    if (TaskContext.get() != null) {
      throw new IllegalStateException(
          "A task cannot read an accumulator. Read it after the action has returned.");
    }
    return total.copy();
  }

  /** Sets the total back to its zero. */
  public void reset() {
    total.clear();
  }

  @Override
  public String toString() {
    return Objects.requireNonNullElse(name, "Accumulator") + "(" + total.copy() + ")";
  }

  private O newZero() {
    try {
      return zero.call();
    } catch (Exception e) {
      throw Origin.rethrow(e);
    }
  }

  private static <A, B, R> R call(Function2<A, B, R> function, A first, B second) {
    try {
      return function.call(first, second);
    } catch (Exception e) {
      throw Origin.rethrow(e);
    }
  }

  private final class Total implements Updates.Target<Cell<O>>, Serializable {
    private final long id = IDS.getAndIncrement();

    /** Null stands for zero. A copy of the accumulator on another machine starts from there. */
    private transient @Nullable Cell<O> sum;

    @Override
    public long id() {
      return id;
    }

    @Override
    public Cell<O> newPartial() {
      return new Cell<>(newZero());
    }

    @Override
    public synchronized void merge(Cell<O> partial) {
      sum = sum == null ? partial : new Cell<>(call(merge, sum.value, partial.value));
    }

    synchronized O copy() {
      return sum == null ? newZero() : call(merge, newZero(), sum.value);
    }

    synchronized void clear() {
      sum = null;
    }
  }
}
