package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.hash.Envelope;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.sort.RowOrder;
import java.io.Serializable;
import java.util.List;

/** How to make a join's table from the rows of its build side. */
public record JoinBuild(
    List<DataType> types, List<JoinTable.Key> keys, List<Inequality> inequalities)
    implements Serializable {
  /** With fewer rows for a key, trying them all costs less than sorting and searching them. */
  private static final int MIN_ROWS_PER_KEY_TO_SORT = 8;

  public JoinTable table(List<Batch> batches) {
    Batch rows = Batch.concat(types, batches);
    JoinTable table = new JoinTable(rows, keys, List.of());
    if (inequalities.isEmpty()
        || table.rowCount() <= (long) MIN_ROWS_PER_KEY_TO_SORT * table.keyCount()) {
      return table;
    }
    // The table keeps each key's rows in the order that they come in.
    Batch leading =
        new Batch(List.of(Evaluator.evaluate(inequalities.get(0).build(), rows)), rows.rowCount());
    Batch sorted =
        rows.gather(RowOrder.of(leading, List.of(new SortKey(0, false, false))), rows.rowCount());
    return new JoinTable(
        sorted,
        keys,
        inequalities.stream()
            .map(
                test -> new Envelope.Source(Evaluator.evaluate(test.build(), sorted), test.above()))
            .toList());
  }
}
