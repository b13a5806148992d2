package dev.paceline.plan.internal.operator;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.hash.GroupTable;
import dev.paceline.plan.internal.kernel.Projector;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.Rows;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Keeps each row whose values of some expressions no earlier row had. */
final class FirstOccurrences {
  private final UnaryOperator<Rows> keys;
  private final GroupTable seen;
  private final int[] ids = new int[Rows.MAX_COUNT];
  private final int[] positions = new int[Rows.MAX_COUNT];
  private final RowPicker picker = new RowPicker();

  FirstOccurrences(List<Expression> expressions) {
    keys = Projector.ofAll(expressions);
    seen =
        new GroupTable(
            IntStream.range(0, expressions.size()).boxed().toList(),
            expressions.stream().map(Expression::type).toList());
  }

  Rows keep(Rows rows) {
    int known = seen.size();
    seen.assign(keys.apply(rows), ids);
    // Ids are handed out in order, so a row is new exactly if it has the next one.
    int kept = 0;
    for (int i = 0; i < rows.count(); i++) {
      positions[kept] = i;
      kept += (known + kept - 1 - ids[i]) >>> 31;
    }
    return picker.keep(rows, positions, kept);
  }
}
