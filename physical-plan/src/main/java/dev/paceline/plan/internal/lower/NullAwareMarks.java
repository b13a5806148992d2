package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.kernel.Projector;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import dev.paceline.rdd.internal.engine.Primitives;
import java.io.Serializable;
import java.util.List;

/**
 * Gives the marks of a partitioned {@code IN} their nulls. Those depend on the whole list, of which
 * each task sees only a part, so two facts about it are broadcast.
 */
final class NullAwareMarks {
  private record Facts(boolean hasRows, boolean hasNull) implements Serializable {
    Facts or(Facts other) {
      return new Facts(hasRows || other.hasRows, hasNull || other.hasNull);
    }
  }

  private static final Facts OF_NO_ROWS = new Facts(false, false);

  private NullAwareMarks() {}

  /** For rows that have the columns of {@code left} and then a mark that is never null. */
  static Flow restore(Flow marked, Keyed left, Keyed list) {
    int listKey = list.columns().get(0);
    LazyBroadcast<Facts> facts =
        Primitives.broadcast(
            list.flow().into((task, rows) -> List.of(factsOf(rows, listKey)).iterator()),
            "nulls in the list",
            all -> all.stream().reduce(OF_NO_ROWS, Facts::or));
    int width = left.flow().schema().size();
    Expression key = ColumnRef.of(left.flow().schema(), left.columns().get(0));
    return marked
        .reading(List.of(facts))
        .thenInOrder(
            "null marks",
            (task, input) -> {
              Projector marks = new Projector(mark(width, key, facts.value(task)));
              return input.map(rows -> rows.firstColumns(width).with(marks.evaluate(rows)));
            });
  }

  private static Facts factsOf(RowSource list, int key) {
    Facts facts = OF_NO_ROWS;
    for (Rows rows = list.next(); rows != null && !facts.hasNull; rows = list.next()) {
      facts = new Facts(true, rows.vector(key).materialize(rows.count()).nullCount() > 0);
    }
    return facts;
  }

  /** Nothing is in an empty list, not even null. */
  private static Expression mark(int column, Expression key, Facts list) {
    Expression found = new ColumnRef(column, DataType.BOOLEAN, false);
    Expression unknown = Literal.nullOf(DataType.BOOLEAN);
    if (!list.hasRows) {
      return found;
    }
    return Logical.or(
        List.of(found, list.hasNull ? unknown : Logical.and(List.of(new IsNull(key), unknown))));
  }
}
