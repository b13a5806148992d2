package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.KeyValue;
import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** A stable sort of a partition by key, which spills sorted runs and merges them. One thread. */
public final class Sorter<P extends KeyValue<?, ?>> {
  /** What sorting needs for each pair besides the pair: two packed keys and two references. */
  private static final int WORKING_BYTES = 24;

  private static final int MAX_MERGED_RUNS = 64;

  private final KeyOrder<?> order;
  private final Task task;
  private final Reservation reservation;
  private final SizeSampler sizes = new SizeSampler();
  private final List<ElementChunk> chunks = new ArrayList<>();
  private final ChunkBuilder open = new ChunkBuilder();
  private List<Run> runs = new ArrayList<>();
  private int count;
  private long bytes;

  private Sorter(KeyOrder<?> order, Task task) {
    this.order = order;
    this.task = task;
    this.reservation = task.newReservation();
  }

  public static <K, P extends KeyValue<K, ?>> Iterator<P> sort(
      Iterator<P> input, KeyOrder<K> order, Task task) {
    Sorter<P> sorter = new Sorter<>(order, task);
    input.forEachRemaining(sorter::add);
    return sorter.finish();
  }

  private void add(P pair) {
    long size = sizes.sizeOf(pair);
    if (open.add(pair, size)) {
      chunks.add(open.build());
    }
    count++;
    bytes += size + WORKING_BYTES;
    if (!reservation.allows(bytes)) {
      runs.add(Run.of(task, "the sort", drain()));
    }
  }

  private Iterator<P> drain() {
    chunks.add(open.build());
    KeyValue<?, ?>[] pairs = new KeyValue<?, ?>[count];
    int filled = 0;
    for (ElementChunk chunk : chunks) {
      System.arraycopy(chunk.elements(task.codecs().forScratch()), 0, pairs, filled, chunk.count());
      filled += chunk.count();
    }
    chunks.clear();
    count = 0;
    bytes = 0;
    PrefixSort.sort(pairs, pairs.length, order);
    return Iterators.indexed(task, pairs.length, i -> Elements.cast(pairs[i]), reservation::close);
  }

  private Iterator<P> finish() {
    while (runs.size() > MAX_MERGED_RUNS) {
      List<Run> longer = new ArrayList<>();
      for (int from = 0; from < runs.size(); from += MAX_MERGED_RUNS) {
        List<Run> group = runs.subList(from, Math.min(runs.size(), from + MAX_MERGED_RUNS));
        longer.add(Run.of(task, "the sort", merge(group, Collections.emptyIterator())));
      }
      runs = longer;
    }
    return runs.isEmpty() ? drain() : merge(runs, drain());
  }

  /** A sorted input with its first pair at hand. Ties go to the lower rank, the earlier input. */
  private static final class Cursor<P> {
    final int rank;
    final Iterator<P> rest;
    P head;

    Cursor(int rank, Iterator<P> input) {
      this.rank = rank;
      this.rest = input;
      this.head = input.next();
    }
  }

  private Iterator<P> merge(List<Run> spilled, Iterator<P> newest) {
    Comparator<KeyValue<?, ?>> byKey = order.ofPairs();
    Queue<Cursor<P>> cursors =
        new PriorityQueue<>(
            (left, right) -> {
              int difference = byKey.compare(left.head, right.head);
              return difference != 0 ? difference : Integer.compare(left.rank, right.rank);
            });
    spilled.forEach(run -> cursors.add(new Cursor<>(cursors.size(), run.<P>read())));
    if (newest.hasNext()) {
      cursors.add(new Cursor<>(cursors.size(), newest));
    }
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !cursors.isEmpty();
      }

      @Override
      public P next() {
        Cursor<P> least = cursors.remove();
        P pair = least.head;
        if (least.rest.hasNext()) {
          least.head = least.rest.next();
          cursors.add(least);
        }
        return pair;
      }
    };
  }
}
