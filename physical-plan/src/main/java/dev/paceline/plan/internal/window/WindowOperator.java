package dev.paceline.plan.internal.window;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.sort.RowOrder;
import dev.paceline.plan.internal.vector.Batches;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Computes window calls for a task that has whole partitions.
 *
 * <p>It sorts the row numbers, and then works through them in {@link Block}s that fit in the cache.
 * Input columns that no call reads are never moved.
 */
public record WindowOperator(
    List<DataType> types, List<Integer> partitionBy, List<SortKey> orderBy, List<WindowCall> calls)
    implements Serializable {
  private static final int MIN_BLOCK_ROWS = 1 << 15;

  /** Reads all of the input. The check for cancellation is run between steps that may be long. */
  public RowSource open(RowSource input, Runnable checkCancelled) {
    Batch all = Batch.concat(types, Batches.toList(input.batches()));
    List<SortKey> keys = new ArrayList<>();
    partitionBy.forEach(column -> keys.add(new SortKey(column, false, false)));
    keys.addAll(orderBy);
    int[] order = RowOrder.of(all, keys);
    boolean[] startsPartition = new boolean[order.length];
    for (int column : partitionBy) {
      Cells.markChanges(all.column(column).gather(order, order.length), startsPartition);
    }
    return new RowSource() {
      private RowSource current = () -> null;
      private int from;

      @Override
      public @Nullable Rows next() {
        Rows rows = current.next();
        if (rows != null || from == order.length) {
          return rows;
        }
        int to = (int) Math.min(order.length, (long) from + MIN_BLOCK_ROWS);
        while (to < order.length && !startsPartition[to]) {
          to++;
        }
        int[] blockRows = Arrays.copyOfRange(order, from, to);
        boolean[] starts = Arrays.copyOfRange(startsPartition, from, to);
        from = to;
        Block block = new Block(types, all, blockRows, starts, orderBy, checkCancelled);
        current = beside(RowOrder.inOrder(all, blockRows), results(block));
        return current.next();
      }
    };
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

  private static RowSource beside(RowSource rows, Batch results) {
    RowSource more = RowSource.of(results);
    return rows.map(some -> some.beside(requireNonNull(more.next())));
  }
}
