package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.sort.ExternalSort;
import dev.paceline.plan.internal.spill.SpilledRows;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/** The values of one group of a {@link Holistic} function that are too many for memory. */
public final class SpilledValues {
  private final Workspace workspace;
  private final SpilledRows rows;
  private LongUnaryOperator recoding = LongUnaryOperator.identity();

  /** Is told of each distinct value, from the least. */
  @FunctionalInterface
  interface Visitor {
    /** The value occurs {@code count} times, and came first at the given position. */
    void visit(long value, int count, int position);
  }

  SpilledValues(Workspace workspace) {
    this.workspace = workspace;
    rows = new SpilledRows(workspace);
  }

  void add(LongBuffer values) {
    while (values.hasRemaining()) {
      long[] some = new long[Math.min(Rows.MAX_COUNT, values.remaining())];
      values.get(some);
      rows.add(new Batch(List.of(new LongColumn(some, some.length, null)), some.length));
    }
  }

  int count() {
    return Capacity.checked(rows.rowCount());
  }

  /** Replaces each value from now on. */
  void recode(LongUnaryOperator change) {
    recoding = recoding.andThen(change);
  }

  /** Sorts the values, once for each call. */
  void visitInOrder(Visitor visitor) {
    long current = 0;
    int count = 0;
    int first = 0;
    for (Iterator<Batch> batches = sortedWithPositions().batches(); batches.hasNext(); ) {
      Batch batch = batches.next();
      long[] values = ((IntegerColumn) batch.column(0)).toLongs();
      for (int i = 0; i < values.length; i++, count++) {
        if (count > 0 && values[i] != current) {
          visitor.visit(current, count, first);
          count = 0;
        }
        if (count == 0) {
          current = values[i];
          first = (int) ((IntegerColumn) batch.column(1)).getLong(i);
        }
      }
    }
    visitor.visit(current, count, first);
  }

  private RowSource sortedWithPositions() {
    rows.flush();
    ExternalSort sort =
        new ExternalSort(
            List.of(DataType.BIGINT, DataType.INTEGER),
            List.of(new SortKey(0, false, false)),
            0,
            workspace);
    int position = 0;
    for (Batch batch : rows) {
      int size = batch.rowCount();
      long[] values = ((IntegerColumn) batch.column(0)).toLongs();
      Arrays.setAll(values, i -> recoding.applyAsLong(values[i]));
      int[] positions = IntStream.range(position, position + size).toArray();
      sort.add(
          new Batch(
              List.of(new LongColumn(values, size, null), new IntColumn(positions, size, null)),
              size));
      position += size;
    }
    return sort.sorted();
  }
}
