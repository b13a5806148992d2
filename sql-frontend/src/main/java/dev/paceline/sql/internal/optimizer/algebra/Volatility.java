package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;

/** Tells apart expressions such as {@code random()}, which must be evaluated just as written. */
public final class Volatility {
  private Volatility() {}

  /** Whether equal rows give equal values. The clock is a literal by now. */
  public static boolean isStable(Expression expression) {
    return !Expressions.contains(expression, Volatility::isVolatileNode);
  }

  static boolean isVolatileNode(Expression node) {
    return node instanceof Call call && !call.deterministic();
  }
}
