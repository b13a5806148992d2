package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import java.util.ArrayList;
import java.util.List;

/**
 * A flow that has each of some expressions as a column: one of its own, or one added at its end.
 */
record Keyed(Flow flow, List<Integer> columns) {
  static Keyed of(Flow flow, List<Expression> keys) {
    Schema schema = flow.schema();
    List<Field> fields = new ArrayList<>(schema.fields());
    List<Expression> outputs = new ArrayList<>();
    for (int column = 0; column < schema.size(); column++) {
      outputs.add(ColumnRef.of(schema, column));
    }
    List<Integer> columns = new ArrayList<>();
    for (Expression key : keys) {
      if (Expressions.storedAs(key) instanceof ColumnRef column) {
        columns.add(column.index());
      } else {
        columns.add(outputs.size());
        outputs.add(key);
        fields.add(new Field("key" + columns.size(), key.type(), key.nullable()));
      }
    }
    return new Keyed(flow.project(outputs, new Schema(fields)), List.copyOf(columns));
  }
}
