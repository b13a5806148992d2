package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.HeapSize;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.function.BiFunction;

/** A combiner for each key, in memory, with an eye on how much memory that is. One thread. */
final class CombinerTable<K, V, C> {
  private static final int SAMPLED_ENTRIES = 32;
  private static final int MAX_CHECK_INTERVAL = 32 << 10;

  /** Memory is checked whenever the updates have grown by this fraction, and reserved for it. */
  private static final int GROWTH_DIVISOR = 8;

  private final Aggregator<V, C> aggregator;
  private final Task task;
  private final Origin origin;
  private final Reservation reservation;
  private final SizeSampler valueSizes = new SizeSampler();
  private KeyTable table = new KeyTable();
  private long updates;
  private long nextCheck;
  private long keptValueBytes;
  private int largestEntry;

  CombinerTable(Aggregator<V, C> aggregator, Task task, Origin origin) {
    this.aggregator = aggregator;
    this.task = task;
    this.origin = origin;
    this.reservation = task.newReservation();
  }

  int size() {
    return table.size();
  }

  /** Folds a value in, and returns false if the table should now be drained for lack of memory. */
  boolean add(K key, V value) {
    int entry;
    try {
      entry = table.find(key);
      if (entry >= 0) {
        C before = Elements.cast(table.valueAt(entry));
        C after = aggregator.mergeValue().call(before, value);
        // Most mutable combiners return themselves, and the collector makes each store costly.
        if (after != before) {
          table.setValueAt(entry, after);
        }
      } else {
        table.add(entry, key, aggregator.create().call(value));
        entry = table.size() - 1;
      }
    } catch (Throwable e) {
      throw origin.blame(e);
    }
    if (aggregator.keepsValues()) {
      keptValueBytes += valueSizes.sizeOf(value);
    }
    return ++updates < nextCheck || fits(entry);
  }

  private boolean fits(int latestEntry) {
    nextCheck = updates + Math.min(updates / GROWTH_DIVISOR + 1, MAX_CHECK_INTERVAL);
    long bytes = table.overheadBytes() + sampledBytes();
    bytes += aggregator.keepsValues() ? keptValueBytes : largestCombinerBytes(latestEntry);
    return reservation.allows(bytes + bytes / GROWTH_DIVISOR);
  }

  private long sampledBytes() {
    int samples = Math.min(table.size(), SAMPLED_ENTRIES);
    Object[] sample = new Object[samples];
    Object[] combiners = new Object[samples];
    for (int i = 0; i < samples; i++) {
      // Not the first entry of each stretch: the earliest keys tend to be the most frequent.
      int entry = (int) ((2L * i + 1) * table.size() / (2L * samples));
      sample[i] = table.keyAt(entry);
      combiners[i] = aggregator.keepsValues() ? new ArrayList<>(1) : table.valueAt(entry);
    }
    return (HeapSize.of(sample) + HeapSize.of(combiners)) * table.size() / samples;
  }

  /** An even sample misses one key that has most of the rows, but the latest entry finds it. */
  private long largestCombinerBytes(int latestEntry) {
    long largest = HeapSize.of(table.valueAt(largestEntry));
    long latest = HeapSize.of(table.valueAt(latestEntry));
    if (latest > largest) {
      largestEntry = latestEntry;
    }
    return Math.max(largest, latest);
  }

  /** Empties the table into an iterator. Its memory is released when that has been read. */
  <R> Iterator<R> drain(BiFunction<K, C, R> output) {
    KeyTable full = table;
    table = new KeyTable();
    updates = 0;
    nextCheck = 0;
    keptValueBytes = 0;
    largestEntry = 0;
    return Iterators.indexed(
        task,
        full.size(),
        entry -> output.apply(Elements.cast(full.keyAt(entry)), Elements.cast(full.valueAt(entry))),
        reservation::close);
  }
}
