package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.hash.GroupTable;
import dev.paceline.plan.internal.sort.Prefixes;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.rdd.internal.memory.HeapSize;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Drops rows that cannot rank among the first few of their partition, before they are shuffled and
 * sorted. It goes by the {@link Prefixes} of the first sort key, so it may let others through.
 */
public final class LeadingRows implements RowSource {
  public static final int MAX_LIMIT = 1000;

  /** With more heap entries than this, few rows would be dropped, and the rest are let through. */
  private static final int MAX_ENTRIES = 1 << 21;

  /** Rows are held back up to this many, since later rows may yet push them out. */
  private static final int MAX_HELD_ROWS = 1 << 17;

  private record Held(Batch rows, IntColumn groups, LongColumn prefixes) {}

  private final RowSource input;
  private final @Nullable GroupTable partitions;
  private final SortKey key;
  private final int limit;
  private final int[] groups = new int[Rows.MAX_COUNT];
  private final long[] prefixes = new long[Rows.MAX_COUNT];
  private final int[] positions = new int[Rows.MAX_COUNT];
  private final Deque<Held> held = new ArrayDeque<>();
  private final Workspace.Claim claim;
  private int heldRows;
  private long heldBytes;
  private long tableBytes;

  /** Set once memory is short. The rows that found it so, and all after them, are let through. */
  private boolean full;

  private @Nullable Rows refused;

  /** For each partition, a max-heap of its best prefixes, filled up with the worst possible. */
  private long[] heaps = {};

  public LeadingRows(
      RowSource input,
      List<DataType> types,
      List<Integer> partitionBy,
      SortKey key,
      int limit,
      Workspace workspace) {
    claim = workspace.newClaim();
    this.input = input;
    this.key = key;
    this.limit = limit;
    partitions =
        partitionBy.isEmpty()
            ? null
            : new GroupTable(partitionBy, partitionBy.stream().map(types::get).toList());
  }

  @Override
  public @Nullable Rows next() {
    while (true) {
      Rows rows;
      while (!full
          && heldRows < MAX_HELD_ROWS
          && (held.isEmpty() || claim.tryResize(tableBytes + heldBytes))
          && heaps.length <= MAX_ENTRIES
          && (rows = input.next()) != null) {
        hold(rows);
      }
      Held oldest = held.poll();
      if (oldest == null) {
        rows = refused == null ? input.next() : refused;
        refused = null;
        return rows;
      }
      heldBytes -= oldest.rows.sizeInBytes();
      heldRows -= oldest.rows.rowCount();
      int count = select(oldest.groups.values(), oldest.prefixes.values(), oldest.rows.rowCount());
      if (count > 0) {
        return Rows.of(oldest.rows, Selection.of(positions), count);
      }
    }
  }

  private void hold(Rows rows) {
    if (partitions != null) {
      partitions.assign(rows, groups);
    }
    int needed = limit * (partitions == null ? 1 : partitions.size());
    int known = heaps.length;
    if (needed > known) {
      int grown = Capacity.grown(known, needed);
      // The table of partitions will double before this is measured again.
      tableBytes = (long) Long.BYTES * (known + grown) + 2 * HeapSize.of(partitions);
      if (!claim.tryResize(tableBytes + heldBytes)) {
        full = true;
        refused = rows;
        return;
      }
      heaps = Arrays.copyOf(heaps, grown);
      Arrays.fill(heaps, known, heaps.length, Long.MAX_VALUE);
    }
    Prefixes.read(rows.vector(key.column()), rows.count(), key, prefixes);
    // Backwards, since in a log the latest rows are often the wanted ones.
    for (int i = rows.count() - 1; i >= 0; i--) {
      if (prefixes[i] < heaps[limit * groups[i]]) {
        replaceWorst(limit * groups[i], prefixes[i]);
      }
    }
    int count = select(groups, prefixes, rows.count());
    if (count > 0) {
      Batch kept = Batches.withoutLargeDictionaries(rows.gather(positions, count));
      heldBytes += kept.sizeInBytes();
      held.add(
          new Held(
              kept,
              new IntColumn(groups, rows.count(), null).gather(positions, count),
              new LongColumn(prefixes, rows.count(), null).gather(positions, count)));
      heldRows += count;
    }
  }

  private int select(int[] ofGroups, long[] withPrefixes, int size) {
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (withPrefixes[i] <= heaps[limit * ofGroups[i]]) {
        positions[count++] = i;
      }
    }
    return count;
  }

  private void replaceWorst(int heap, long prefix) {
    int at = 0;
    for (int child = 1; child < limit; child = 2 * at + 1) {
      if (child + 1 < limit && heaps[heap + child + 1] > heaps[heap + child]) {
        child++;
      }
      if (heaps[heap + child] <= prefix) {
        break;
      }
      heaps[heap + at] = heaps[heap + child];
      at = child;
    }
    heaps[heap + at] = prefix;
  }
}
