package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.List;
import java.util.function.UnaryOperator;

/** A column to order by. */
public record Ordering(ColumnRef column, boolean descending, boolean nullsFirst) {

  public static List<Ordering> rename(List<Ordering> order, UnaryOperator<ColumnRef> renaming) {
    return Lists.map(
        order, key -> new Ordering(renaming.apply(key.column), key.descending, key.nullsFirst));
  }

  public static List<Expression> columns(List<Ordering> order) {
    return Lists.map(order, Ordering::column);
  }
}
