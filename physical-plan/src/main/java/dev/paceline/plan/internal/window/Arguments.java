package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The arguments of an aggregate for each row of a block, and which rows the aggregate takes. */
record Arguments(List<DataType> types, Batch values, Tally taken) {
  static Arguments of(Block block, AggregateCall call) {
    boolean filters = !call.filter().equals(Literal.TRUE);
    List<Column> columns = new ArrayList<>();
    // A row that the filter drops gets nulls, which also spares it any error in its arguments.
    for (Expression argument : call.arguments()) {
      columns.add(block.column(filters ? unlessDropped(call, argument) : argument));
    }
    List<Column> needed =
        filters && columns.isEmpty()
            ? List.of(block.column(unlessDropped(call, Literal.TRUE)))
            : columns;
    return new Arguments(
        call.arguments().stream().map(Expression::type).toList(),
        new Batch(columns, block.size()),
        Tally.ofPresent(block.size(), needed));
  }

  private static Expression unlessDropped(AggregateCall call, Expression value) {
    return Case.of(call.filter(), value, Literal.nullOf(value.type()));
  }

  int size() {
    return values.rowCount();
  }

  Column first() {
    return values.column(0);
  }

  /** For each row a number below the size, which is the same for rows with equal arguments. */
  int[] ids() {
    return RowOrder.denseRanks(values);
  }

  /** Takes only the first of the rows in a partition that have equal arguments. */
  Arguments firstOccurrences(Ranges partitions) {
    int[] ids = ids();
    int[] lastSeen = new int[size()];
    Arrays.fill(lastSeen, -1);
    boolean[] isFirst = new boolean[size()];
    for (int row = 0; row < isFirst.length; row++) {
      if (taken.counts(row)) {
        isFirst[row] = lastSeen[ids[row]] < partitions.starts[row];
        lastSeen[ids[row]] = row;
      }
    }
    return new Arguments(types, values, new Tally(size(), row -> isFirst[row]));
  }

  /** The arguments of a {@link Pick}, with other keys. */
  Arguments withKeys(int[] keys) {
    List<DataType> keyed = new ArrayList<>(types);
    List<Column> columns = new ArrayList<>(values.columns());
    keyed.set(0, DataType.INTEGER);
    columns.set(0, new IntColumn(keys, keys.length, null));
    return new Arguments(keyed, new Batch(columns, size()), taken);
  }
}
