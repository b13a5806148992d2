package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.KeyValue;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import java.util.Iterator;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Folds the values of each key within a partition, under the memory budget. */
public final class Combine<K, V, C, R> {
  private final Aggregator<V, C> aggregator;
  private final BiFunction<K, C, R> output;
  private final Task task;
  private final Origin origin;
  private final CombinerTable<K, V, C> table;
  private @Nullable Buckets spilled;

  /** Prepares one use of {@link #partially} or {@link #fully}. */
  public Combine(
      Aggregator<V, C> aggregator, BiFunction<K, C, R> output, Task task, Origin origin) {
    this.aggregator = aggregator;
    this.output = output;
    this.task = task;
    this.origin = origin;
    this.table = new CombinerTable<>(aggregator, task, origin);
  }

  /**
   * Combines as much as fits, ahead of a shuffle. When memory is short it passes on what it has and
   * starts afresh, so a key may come out more than once but nothing goes to disk twice.
   */
  public Iterator<R> partially(Iterator<? extends KeyValue<K, V>> input) {
    return new Refilled<>() {
      @Override
      Iterator<R> refill() {
        boolean fits = true;
        while (fits && input.hasNext()) {
          KeyValue<K, V> pair = input.next();
          fits = table.add(pair.key(), pair.value());
        }
        return table.drain(output);
      }

      @Override
      void pushRest(Consumer<? super R> action) {
        input.forEachRemaining(
            pair -> {
              if (!table.add(pair.key(), pair.value())) {
                table.drain(output).forEachRemaining(action);
              }
            });
        table.drain(output).forEachRemaining(action);
      }
    };
  }

  /**
   * Returns one result for each key, its values merged in order of arrival. Only the combiner of a
   * single key has to fit in memory.
   */
  public Iterator<R> fully(Iterator<? extends KeyValue<K, V>> input) {
    return fully(input, 0);
  }

  private Iterator<R> fully(Iterator<? extends KeyValue<K, V>> input, int level) {
    input.forEachRemaining(
        pair -> {
          if (!table.add(pair.key(), pair.value())
              && table.size() > 1
              && level < Buckets.MAX_LEVEL) {
            spill(level);
          }
        });
    if (spilled == null) {
      return table.drain(output);
    }
    Buckets buckets = spill(level);
    buckets.finish();
    return Buckets.eachInTurn(
        bucket ->
            new Combine<>(aggregator.ofCombiners(), output, task, origin)
                .fully(buckets.<K, C>read(bucket), level + 1),
        origin);
  }

  private Buckets spill(int level) {
    Buckets buckets = spilled == null ? new Buckets(task, level) : spilled;
    spilled = buckets;
    table.drain(Buckets.Entry::new).forEachRemaining(pair -> buckets.add(pair.key(), pair.value()));
    return buckets;
  }
}
