package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.rdd.internal.lineage.Cancellation;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/** The ids of the columns that expressions read. */
public final class ColumnSets {
  private ColumnSets() {}

  public static ImmutableBitSet of(Expression expression) {
    return of(List.of(expression));
  }

  public static ImmutableBitSet of(Collection<? extends Expression> expressions) {
    Cancellation.checkpoint();
    ImmutableBitSet.Builder ids = ImmutableBitSet.builder();
    for (Expression expression : expressions) {
      collect(expression, ids);
    }
    return ids.build();
  }

  private static void collect(Expression expression, ImmutableBitSet.Builder ids) {
    if (expression instanceof ColumnRef column) {
      ids.set(column.index());
      return;
    }
    for (Expression operand : expression.operands()) {
      collect(operand, ids);
    }
  }

  /** Whether an expression reads no column but these. */
  public static boolean covers(ImmutableBitSet columns, Expression expression) {
    return columns.contains(of(expression));
  }

  /** Whether an expression reads any of these columns. */
  public static boolean touches(ImmutableBitSet columns, Expression expression) {
    return columns.intersects(of(expression));
  }
}
