package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.NumericCast;

/** What evaluating an expression may involve. */
public final class Costs {
  private static final int MAX_CHEAP_NODES = 32;

  private Costs() {}

  /** Whether it may be evaluated for rows that an earlier condition would have spared it. */
  public static boolean cannotFail(Expression expression) {
    return !Expressions.contains(
        expression,
        node ->
            node instanceof Call
                || node instanceof Arithmetic
                || (node instanceof NumericCast cast
                    && !cast.isLossless()
                    && !cast.type().equals(DataType.DOUBLE)));
  }

  public static boolean readsText(Expression expression) {
    return Expressions.contains(expression, node -> node.type().storage() == DataType.Storage.TEXT);
  }

  /** Whether it cannot fail and takes a few instructions, less than a mispredicted branch would. */
  static boolean isCheap(Expression expression) {
    int[] nodes = {0};
    return !Expressions.contains(expression, node -> ++nodes[0] > MAX_CHEAP_NODES)
        && cannotFail(expression)
        && !readsText(expression);
  }
}
