package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.spill.HeldRows;
import dev.paceline.plan.internal.spill.SpilledRows;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A stable sort that writes a sorted run whenever memory is short, and in the end merges them. */
public final class ExternalSort {
  /** The order, the words that are sorted, and their spare. */
  private static final int BYTES_PER_ROW = 24;

  /** Each run has a page in memory, and one step of the merge may copy and sort all of those. */
  private static final int MAX_MERGED_RUNS = 32;

  private static final int PAGES_PER_MERGED_RUN = 3;

  private final List<DataType> types;
  private final List<SortKey> keys;
  private final Workspace workspace;
  private final Workspace.Claim claim;
  private final HeldRows held;
  private List<SpilledRows> runs = new ArrayList<>();

  /** For a caller that needs so many more bytes for each row if it takes them {@link #unsorted}. */
  public ExternalSort(
      List<DataType> types, List<SortKey> keys, long workBytesPerRow, Workspace workspace) {
    this.types = types;
    this.keys = keys;
    this.workspace = workspace;
    claim = workspace.newClaim();
    held = new HeldRows(claim, bytesPerRow(keys) + workBytesPerRow);
  }

  /** What finding the order takes for each row. */
  public static long bytesPerRow(List<SortKey> keys) {
    return BYTES_PER_ROW + (long) Long.BYTES * keys.size();
  }

  /** The rows in order. */
  public static RowSource of(
      RowSource input, List<DataType> types, List<SortKey> keys, Workspace workspace) {
    return RowSource.deferred(
        () -> new ExternalSort(types, keys, 0, workspace).addAll(input.batches()).sorted());
  }

  public void add(Batch batch) {
    if (!held.add(batch)) {
      writeRun();
    }
  }

  public ExternalSort addAll(Iterator<Batch> batches) {
    batches.forEachRemaining(this::add);
    return this;
  }

  public boolean hasSpilled() {
    return !runs.isEmpty();
  }

  /** If nothing has spilled: what some work gives for all rows, within the memory for the sort. */
  public RowSource unsorted(Function<Batch, RowSource> work) {
    return claim.closedAfter(work.apply(held.takeAll(types)));
  }

  /** If nothing has spilled: what some work gives for all rows and their order. */
  public RowSource inMemory(BiFunction<Batch, int[], RowSource> work) {
    return unsorted(
        all -> {
          int[] order = RowOrder.of(all, keys);
          claim.settle(all.sizeInBytes() + (long) Integer.BYTES * order.length);
          return work.apply(all, order);
        });
  }

  /** The rows in order. It is the last call. */
  public RowSource sorted() {
    if (!hasSpilled()) {
      return inMemory(RowOrder::inOrder);
    }
    if (!held.isEmpty()) {
      writeRun();
    }
    claim.settle(
        (long) Math.min(runs.size(), MAX_MERGED_RUNS)
            * PAGES_PER_MERGED_RUN
            * workspace.pageBytes());
    while (runs.size() > MAX_MERGED_RUNS) {
      mergeNeighbours();
    }
    return claim.closedAfter(RunMerger.merge(runs, types, keys));
  }

  private void writeRun() {
    Batch all = held.takeAll(types);
    runs.add(SpilledRows.of(RowOrder.inOrder(all, RowOrder.of(all, keys)).batches(), workspace));
    claim.close();
  }

  /** Only neighbours are merged, which keeps ties in order, and no more of them than needed. */
  private void mergeNeighbours() {
    List<SpilledRows> fewer = new ArrayList<>();
    for (int from = 0, count; from < runs.size(); from += count) {
      int left = runs.size() - from;
      int surplus = Math.max(0, fewer.size() + left - MAX_MERGED_RUNS);
      count = Math.min(left, Math.min(MAX_MERGED_RUNS, surplus + 1));
      List<SpilledRows> some = runs.subList(from, from + count);
      fewer.add(
          count == 1
              ? some.get(0)
              : SpilledRows.of(RunMerger.merge(some, types, keys).batches(), workspace));
    }
    runs = fewer;
  }
}
