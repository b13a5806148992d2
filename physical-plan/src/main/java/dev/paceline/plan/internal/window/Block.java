package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.sort.Cells;
import dev.paceline.plan.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Some whole partitions, in order. What is known of them is worked out when it is first needed. */
final class Block {
  private final List<DataType> types;
  private final Batch source;
  private final int[] rows;
  private final boolean[] startsPartition;
  private final List<SortKey> orderBy;
  private final Runnable checkCancelled;
  private final Map<Expression, Column> columns = new HashMap<>();
  private final Ranges partitions;
  private @Nullable Ranges peers;

  /** The block of the given rows of a batch, of which there is at least one. */
  Block(
      List<DataType> types,
      Batch source,
      int[] rows,
      boolean[] startsPartition,
      List<SortKey> orderBy,
      Runnable checkCancelled) {
    this.types = types;
    this.source = source;
    this.rows = rows;
    this.startsPartition = startsPartition;
    this.orderBy = orderBy;
    this.checkCancelled = checkCancelled;
    partitions = Ranges.ofRuns(startsPartition);
  }

  int size() {
    return rows.length;
  }

  void checkCancelled() {
    checkCancelled.run();
  }

  Ranges partitions() {
    return partitions;
  }

  /** The rows of its partition that tie with each row in the order. */
  Ranges peers() {
    if (peers == null) {
      checkCancelled();
      boolean[] changes = startsPartition.clone();
      orderBy.forEach(key -> Cells.markChanges(column(valueOf(key)), changes));
      peers = Ranges.ofRuns(changes);
    }
    return peers;
  }

  SortKey firstKey() {
    return orderBy.get(0);
  }

  ColumnRef valueOf(SortKey key) {
    return new ColumnRef(key.column(), types.get(key.column()), true);
  }

  /** Each row's place in another order. Rows that tie keep the block's. */
  int[] ranks(List<SortKey> order) {
    List<Column> values = new ArrayList<>();
    List<SortKey> keys = new ArrayList<>();
    for (SortKey key : order) {
      keys.add(new SortKey(values.size(), key.descending(), key.nullsFirst()));
      values.add(column(valueOf(key)));
    }
    return RowOrder.ranks(new Batch(values, size()), keys);
  }

  /** An expression's value for each row. */
  Column column(Expression expression) {
    checkCancelled();
    if (expression instanceof ColumnRef column) {
      return columns.computeIfAbsent(
          new ColumnRef(column.index(), types.get(column.index()), true),
          key -> source.column(column.index()).gather(rows, rows.length));
    }
    return columns.computeIfAbsent(
        expression, key -> Evaluator.evaluate(expression, RowOrder.inOrder(source, rows)));
  }

  /** A BIGINT expression's value for each row, which is read only once if it is a literal. */
  Numbers numbers(Expression expression) {
    if (expression instanceof Literal literal && literal.value() instanceof Number constant) {
      return new Numbers(constant.longValue(), null);
    }
    return new Numbers(0, (IntegerColumn) column(expression));
  }

  /** A constant, or a column of numbers. */
  record Numbers(long constant, @Nullable IntegerColumn column) {
    boolean isNull(int row) {
      return column != null && column.isNull(row);
    }

    /** The value, cut to a size at which adding a row number cannot overflow. */
    long get(int row) {
      long value = column == null ? constant : column.getLong(row);
      return Math.max(-(1L << 40), Math.min(1L << 40, value));
    }
  }
}
