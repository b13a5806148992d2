package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.spill.HeldRows;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes window calls over a stream of sorted rows. Partitions that lie within one batch are
 * computed from it at once. One that spans batches is collected, in memory while that lasts and
 * otherwise as a {@link PagedPartition}.
 */
final class SortedPartitions {
  private final WindowOperator window;
  private final Iterator<Batch> input;
  private final Workspace workspace;
  private final Workspace.Claim claim;
  private final HeldRows held;

  /** Rows that were read and start a partition. */
  private @Nullable Batch pending;

  private SortedPartitions(WindowOperator window, RowSource sorted, Workspace workspace) {
    this.window = window;
    this.workspace = workspace;
    input = Batches.coalesce(sorted.batches(), window.types(), Rows.MAX_COUNT);
    claim = workspace.newClaim();
    held = new HeldRows(claim, window.workBytesPerRow());
  }

  static RowSource of(WindowOperator window, RowSource sorted, Workspace workspace) {
    return RowSource.concat(new SortedPartitions(window, sorted, workspace)::next);
  }

  private @Nullable RowSource next() {
    Batch batch = pending == null && input.hasNext() ? input.next() : pending;
    pending = null;
    if (batch == null) {
      return null;
    }
    int[] rows = IntStream.range(0, batch.rowCount()).toArray();
    boolean[] starts = window.partitionStarts(batch, rows);
    int last = rows.length - 1;
    while (last > 0 && !starts[last]) {
      last--;
    }
    if (last == 0) {
      return partitionFrom(batch);
    }
    pending = batch.slice(last, rows.length);
    return window.compute(batch, Arrays.copyOf(rows, last), Arrays.copyOf(starts, last), workspace);
  }

  private RowSource partitionFrom(Batch first) {
    Iterator<Batch> rest = Batches.until(() -> nextOfPartition(first));
    if (held.add(first) && held.addAll(rest)) {
      Batch all = held.takeAll(window.types());
      int[] rows = IntStream.range(0, all.rowCount()).toArray();
      return claim.closedAfter(window.compute(all, rows, new boolean[rows.length], workspace));
    }
    PagedPartition paged = new PagedPartition(window, workspace);
    held.drain().forEachRemaining(paged::add);
    claim.close();
    rest.forEachRemaining(paged::add);
    return paged.finish();
  }

  private @Nullable Batch nextOfPartition(Batch first) {
    if (pending != null || !input.hasNext()) {
      return null;
    }
    Batch batch = input.next();
    int end = Pages.firstWhere(batch.rowCount(), row -> !isSamePartition(first, batch, row));
    if (end < batch.rowCount()) {
      pending = batch.slice(end, batch.rowCount());
    }
    return end == 0 ? null : batch.slice(0, end);
  }

  private boolean isSamePartition(Batch first, Batch batch, int row) {
    return window.partitionBy().stream()
        .allMatch(column -> Cells.areSame(first.column(column), 0, batch.column(column), row));
  }
}
