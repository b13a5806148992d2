package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.HeapSize;
import dev.paceline.rdd.internal.memory.Immutability;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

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
  private Combiners combiners = new Combiners();
  private final @Nullable Object[] waitingKeys = new Object[KeyTable.BATCH];
  private final @Nullable Object[] waitingValues = new Object[KeyTable.BATCH];
  private int waiting;

  @SuppressWarnings("UnusedVariable") // Storing the sum is what makes the reads happen.
  private long prefetched;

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

  /**
   * Takes a value, and returns false if the table should now be drained for lack of memory.
   *
   * <p>Values wait until there is a batch of them, whose lookups then overlap. One that might
   * change cannot wait, as its sender may be about to reuse it.
   */
  boolean add(K key, V value) {
    waitingKeys[waiting] = key;
    waitingValues[waiting++] = value;
    return (waiting < KeyTable.BATCH && Immutability.isPlain(key) && Immutability.isPlain(value))
        || foldWaiting();
  }

  private boolean foldWaiting() {
    int count = waiting;
    waiting = 0;
    int entry = 0;
    try {
      for (int i = 0; i < count; i++) {
        table.prepare(i, waitingKeys[i]);
      }
      if (count > 1) {
        prefetched += table.prefetch(count, combiners.bits());
      }
      for (int i = 0; i < count; i++) {
        entry = fold(i, waitingKeys[i], Elements.cast(waitingValues[i]));
      }
    } catch (Throwable e) {
      throw origin.blame(e);
    }
    updates += count;
    return count == 0 || updates < nextCheck || fits(entry);
  }

  private int fold(int search, @Nullable Object key, V value) throws Exception {
    if (aggregator.keepsValues()) {
      keptValueBytes += valueSizes.sizeOf(value);
    }
    int entry = table.find(search, key);
    if (entry < 0) {
      combiners.add(aggregator.create().call(value));
      return table.addMissed(key);
    }
    combiners.set(entry, aggregator.mergeValue().call(Elements.cast(combiners.get(entry)), value));
    return entry;
  }

  private boolean fits(int latestEntry) {
    nextCheck = updates + Math.min(updates / GROWTH_DIVISOR + 1, MAX_CHECK_INTERVAL);
    long bytes = table.overheadBytes() + sampledBytes();
    bytes += aggregator.keepsValues() ? keptValueBytes : largestCombinerBytes(latestEntry);
    return reservation.allows(bytes + bytes / GROWTH_DIVISOR);
  }

  private long sampledBytes() {
    int samples = Math.min(table.size(), SAMPLED_ENTRIES);
    Object[] keys = new Object[samples];
    Object[] values = new Object[samples];
    for (int i = 0; i < samples; i++) {
      // Not the first entry of each stretch: the earliest keys tend to be the most frequent.
      int entry = (int) ((2L * i + 1) * table.size() / (2L * samples));
      keys[i] = table.keyAt(entry);
      values[i] = aggregator.keepsValues() ? new ArrayList<>(1) : combiners.get(entry);
    }
    return (HeapSize.of(keys) + HeapSize.of(values)) * table.size() / samples;
  }

  /** An even sample misses one key that has most of the rows, but the latest entry finds it. */
  private long largestCombinerBytes(int latestEntry) {
    long largest = HeapSize.of(combiners.get(largestEntry));
    long latest = HeapSize.of(combiners.get(latestEntry));
    if (latest > largest) {
      largestEntry = latestEntry;
    }
    return Math.max(largest, latest);
  }

  /** Empties the table into an iterator. Its memory is released when that has been read. */
  <R> Iterator<R> drain(BiFunction<K, C, R> output) {
    foldWaiting();
    KeyTable keys = table;
    Combiners values = combiners;
    table = new KeyTable();
    combiners = new Combiners();
    updates = 0;
    nextCheck = 0;
    keptValueBytes = 0;
    largestEntry = 0;
    return Iterators.indexed(
        task,
        keys.size(),
        entry -> output.apply(Elements.cast(keys.keyAt(entry)), Elements.cast(values.get(entry))),
        reservation::close);
  }
}
