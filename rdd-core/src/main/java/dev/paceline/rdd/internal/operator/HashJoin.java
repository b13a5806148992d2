package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.KeyValue;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins two partitions: it builds a table of the right one and streams the left one past it. If the
 * right one does not fit, both are divided into buckets on disk and joined bucket by bucket. Only
 * the right-hand values of a single key have to fit in memory.
 *
 * @param keepsLeft whether left rows without a match are kept, with null for the right value
 * @param keepsRight the same for right rows
 */
public record HashJoin<K, V, W, R>(boolean keepsLeft, boolean keepsRight, Row<K, V, W, R> row)
    implements Serializable {
  /** Makes one row of the result. */
  @FunctionalInterface
  public interface Row<K, V, W, R> extends Serializable {
    R of(K key, V left, W right);
  }

  /** The values of a key that has several. A lone value is stored as it is. */
  private record Several(List<@Nullable Object> values) {}

  public Iterator<R> join(
      Iterator<? extends KeyValue<K, V>> left,
      Iterator<? extends KeyValue<K, W>> right,
      Task task,
      Origin origin) {
    return join(left, right, task, origin, 0);
  }

  private Iterator<R> join(
      Iterator<? extends KeyValue<K, V>> left,
      Iterator<? extends KeyValue<K, W>> right,
      Task task,
      Origin origin,
      int level) {
    Build build = new Build(task, level);
    right.forEachRemaining(build);
    Buckets rights = build.spilled;
    if (rights == null) {
      return new Probe<>(this, build, left, task, origin).rows();
    }
    rights.finish();
    Buckets lefts = new Buckets(task, level);
    left.forEachRemaining(pair -> lefts.add(pair.key(), pair.value()));
    lefts.finish();
    return Buckets.eachInTurn(
        bucket ->
            join(lefts.<K, V>read(bucket), rights.<K, W>read(bucket), task, origin, level + 1),
        origin);
  }

  private static List<@Nullable Object> valuesOf(@Nullable Object stored) {
    return stored instanceof Several several ? several.values : Collections.singletonList(stored);
  }

  /** Takes the right side into a table, or into buckets from the moment that it does not fit. */
  private static final class Build implements Consumer<KeyValue<?, ?>> {
    private final Task task;
    private final int level;
    private final Reservation reservation;
    private final SizeSampler sizes = new SizeSampler();
    private KeyTable table = new KeyTable();
    private PagedList values = new PagedList();
    private long bytes;
    private @Nullable Buckets spilled;

    Build(Task task, int level) {
      this.task = task;
      this.level = level;
      this.reservation = task.newReservation();
    }

    @Override
    public void accept(KeyValue<?, ?> pair) {
      if (spilled != null) {
        spilled.add(pair.key(), pair.value());
        return;
      }
      int entry = table.find(pair.key());
      if (entry < 0) {
        table.addMissed(pair.key());
        values.add(pair.value());
      } else if (values.get(entry) instanceof Several several) {
        several.values.add(pair.value());
      } else {
        values.set(
            entry, new Several(new ArrayList<>(Arrays.asList(values.get(entry), pair.value()))));
      }
      bytes += sizes.sizeOf(pair);
      if (!reservation.allows(bytes + table.overheadBytes())
          && table.size() > 1
          && level < Buckets.MAX_LEVEL) {
        spill();
      }
    }

    private void spill() {
      spilled = new Buckets(task, level);
      for (int entry = 0; entry < table.size(); entry++) {
        for (Object value : valuesOf(values.get(entry))) {
          spilled.add(table.keyAt(entry), value);
        }
      }
      table = new KeyTable();
      values = new PagedList();
      reservation.close();
    }
  }

  /** The rows of the left side with their matches. */
  private static final class Probe<K, V, W, R> extends Refilled<R> {
    private final HashJoin<K, V, W, R> join;
    private final KeyTable table;
    private final PagedList values;
    private final Reservation reservation;
    private final Iterator<? extends KeyValue<K, V>> left;
    private final Task task;
    private final Origin origin;
    private final BitSet matched = new BitSet();

    Probe(
        HashJoin<K, V, W, R> join,
        Build build,
        Iterator<? extends KeyValue<K, V>> left,
        Task task,
        Origin origin) {
      this.join = join;
      this.table = build.table;
      this.values = build.values;
      this.reservation = build.reservation;
      this.left = left;
      this.task = task;
      this.origin = origin;
    }

    /** Returns these rows, and after them the right rows that they left unmatched. */
    Iterator<R> rows() {
      Iterator<Integer> entries =
          Iterators.indexed(task, join.keepsRight ? table.size() : 0, i -> i, reservation::close);
      Iterator<R> unmatched =
          Iterators.flatMap(
              Iterators.filter(entries, entry -> !matched.get(entry), origin),
              entry -> rowsOf(Elements.cast(table.keyAt(entry)), Elements.cast(null), entry),
              origin);
      return Iterators.concat(this, unmatched, origin);
    }

    private Iterator<R> rowsOf(K key, V value, int entry) {
      List<@Nullable Object> matches = valuesOf(entry < 0 ? null : values.get(entry));
      return Iterators.indexed(
          task,
          matches.size(),
          i -> join.row.of(key, value, Elements.cast(matches.get(i))),
          () -> {});
    }

    private int match(K key) {
      int entry = table.find(key);
      if (join.keepsRight && entry >= 0) {
        matched.set(entry);
      }
      return entry;
    }

    @Override
    Iterator<R> refill() {
      while (left.hasNext()) {
        KeyValue<K, V> pair = left.next();
        int entry = match(pair.key());
        if (entry >= 0 || join.keepsLeft) {
          return rowsOf(pair.key(), pair.value(), entry);
        }
      }
      return Collections.emptyIterator();
    }

    @Override
    void pushRest(Consumer<? super R> action) {
      left.forEachRemaining(
          pair -> {
            int entry = match(pair.key());
            Object stored = entry < 0 ? null : values.get(entry);
            if (stored instanceof Several) {
              rowsOf(pair.key(), pair.value(), entry).forEachRemaining(action);
            } else if (entry >= 0 || join.keepsLeft) {
              action.accept(join.row.of(pair.key(), pair.value(), Elements.cast(stored)));
            }
          });
    }
  }
}
