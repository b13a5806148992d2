package dev.paceline.plan.internal.window;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.sort.ExternalSort;
import dev.paceline.plan.internal.sort.RowOrder;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes window calls for a task that has whole partitions.
 *
 * <p>It sorts the row numbers, and then works through them in {@link Block}s that fit in the cache.
 * Input columns that no call reads are never moved. Rows that do not fit in memory are sorted on
 * disk, and go through {@link SortedPartitions}.
 */
public record WindowOperator(
    List<DataType> types, List<Integer> partitionBy, List<SortKey> orderBy, List<WindowCall> calls)
    implements Serializable {
  private static final int MIN_BLOCK_ROWS = 1 << 15;

  /** Roughly what a block takes for each row: its ranges, and each call's values and frames. */
  private static final int BYTES_PER_ROW = 24;

  private static final int BYTES_PER_ROW_AND_CALL = 40;

  public RowSource open(RowSource input, Workspace workspace) {
    List<SortKey> keys = new ArrayList<>();
    partitionBy.forEach(column -> keys.add(new SortKey(column, false, false)));
    keys.addAll(orderBy);
    return RowSource.deferred(
        () -> {
          ExternalSort sort = new ExternalSort(types, keys, 0, workspace).addAll(input.batches());
          return sort.hasSpilled()
              ? SortedPartitions.of(this, sort.sorted(), workspace)
              : sort.inMemory((all, order) -> inBlocks(all, order, workspace));
        });
  }

  long workBytesPerRow() {
    return BYTES_PER_ROW + (long) BYTES_PER_ROW_AND_CALL * calls.size();
  }

  /** Which of the rows, taken in the given order, differ in partition from the one before. */
  boolean[] partitionStarts(Batch all, int[] order) {
    boolean[] starts = new boolean[order.length];
    for (int column : partitionBy) {
      Cells.markChanges(all.column(column).gather(order, order.length), starts);
    }
    return starts;
  }

  private RowSource inBlocks(Batch all, int[] order, Workspace workspace) {
    boolean[] startsPartition = partitionStarts(all, order);
    Workspace.Claim claim = workspace.newClaim();
    int[] next = {0};
    Supplier<@Nullable RowSource> nextBlock =
        () -> {
          int from = next[0];
          if (from == order.length) {
            return null;
          }
          int to = (int) Math.min(order.length, (long) from + MIN_BLOCK_ROWS);
          while (to < order.length && !startsPartition[to]) {
            to++;
          }
          next[0] = to;
          int[] rows = Arrays.copyOfRange(order, from, to);
          return claim.tryResize(workBytesPerRow() * rows.length)
              ? compute(all, rows, Arrays.copyOfRange(startsPartition, from, to), workspace)
              : SortedPartitions.of(this, RowOrder.inOrder(all, rows), workspace);
        };
    return claim.closedAfter(RowSource.concat(nextBlock));
  }

  /** The given rows, which are whole partitions in order, and the value of each call. */
  RowSource compute(Batch all, int[] rows, boolean[] startsPartition, Workspace workspace) {
    Block block = new Block(types, all, rows, startsPartition, orderBy, workspace::checkCancelled);
    return beside(RowOrder.inOrder(all, rows), results(block));
  }

  /** A block of all rows of a batch, which are of one partition and in order. */
  Block blockOf(Batch batch, Workspace workspace) {
    int count = batch.rowCount();
    int[] rows = IntStream.range(0, count).toArray();
    return new Block(types, batch, rows, new boolean[count], orderBy, workspace::checkCancelled);
  }

  private Batch results(Block block) {
    List<Column> columns = new ArrayList<>();
    Map<Frame, List<Ranges>> frames = new HashMap<>();
    for (WindowCall call : calls) {
      block.checkCancelled();
      Supplier<List<Ranges>> frame =
          () -> frames.computeIfAbsent(call.frame(), key -> Frames.of(block, key));
      WindowFunction function = call.function();
      if (function instanceof WindowFunction.Ranking ranking) {
        columns.add(Ranks.of(block, ranking));
      } else if (function instanceof WindowFunction.Ntile ntile) {
        columns.add(Ranks.buckets(block, ntile));
      } else if (function instanceof WindowFunction.Shift shift) {
        columns.add(Navigation.shift(block, shift, call.ignoresNulls()));
      } else if (function instanceof WindowFunction.Nth nth) {
        columns.add(Navigation.nth(block, nth, frame.get(), call.ignoresNulls()));
      } else {
        columns.add(
            FrameAggregation.of(
                block, ((WindowFunction.Aggregation) function).call(), frame.get()));
      }
    }
    return new Batch(columns, block.size());
  }

  static RowSource beside(RowSource rows, Batch results) {
    RowSource more = RowSource.of(results);
    return rows.map(some -> some.beside(requireNonNull(more.next())));
  }
}
