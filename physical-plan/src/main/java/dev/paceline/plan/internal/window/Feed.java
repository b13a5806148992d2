package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.kernel.Feeder;
import dev.paceline.plan.internal.vector.Checkpoints;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;

/** Hands chosen rows of a batch to chosen groups of an accumulator, a vector at a time. */
final class Feed {
  private final Feeder feeder;
  private final int[] rows = new int[Rows.MAX_COUNT];
  private final int[] groups = new int[Rows.MAX_COUNT];
  private Batch source = new Batch(List.of(), 0);
  private int count;

  /** For batches of the given types, which are arguments or, if it merges, states. */
  Feed(Accumulator accumulator, List<DataType> types, boolean merges) {
    List<Expression> columns = new ArrayList<>();
    types.forEach(type -> columns.add(new ColumnRef(columns.size(), type, true)));
    List<Feeder.Target> target = List.of(new Feeder.Target(accumulator, columns));
    ColumnRef group = new ColumnRef(types.size(), DataType.INTEGER, false);
    feeder = merges ? Feeder.merging(group, target) : Feeder.adding(group, target);
  }

  /** Sets the batch whose rows are named from now on, after a {@link #flush}. */
  Feed from(Batch batch) {
    source = batch;
    return this;
  }

  void add(int row, int group) {
    rows[count] = row;
    groups[count++] = group;
    if (count == rows.length) {
      flush();
    }
  }

  void flush() {
    if (count > 0) {
      Checkpoints.beforePassOver(count);
      Vector groupNumbers = Vector.of(new IntColumn(groups, count, null));
      feeder.feed(Rows.of(source, Selection.of(rows), count).with(groupNumbers));
      count = 0;
    }
  }
}
