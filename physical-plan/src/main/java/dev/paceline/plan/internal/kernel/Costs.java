package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.runtime.Numerics;

/** What evaluating an expression may involve. */
public final class Costs {
  private Costs() {}

  /** Whether it may be evaluated for rows that an earlier condition would have spared it. */
  public static boolean cannotFail(Expression expression) {
    return !Expressions.contains(
        expression,
        node ->
            node instanceof Call
                || node instanceof Arithmetic
                || (node instanceof NumericCast cast && !widens(cast)));
  }

  /** Whether it cannot fail and takes a few instructions, less than a mispredicted branch would. */
  static boolean isCheap(Expression expression) {
    int[] nodes = {0};
    return cannotFail(expression)
        && !Expressions.contains(
            expression, node -> ++nodes[0] > 32 || node.type().storage() == DataType.Storage.TEXT);
  }

  private static boolean widens(NumericCast cast) {
    DataType from = cast.operand().type();
    DataType to = cast.type();
    if (from.isFloating() || to.isFloating()) {
      return to.kind() == DataType.Kind.DOUBLE;
    }
    return to.isInteger()
        ? from.isInteger() && Numerics.max(from) <= Numerics.max(to)
        : to.scale() >= from.scale() && wholeDigits(to) >= wholeDigits(from);
  }

  private static int wholeDigits(DataType type) {
    return type.isDecimal()
        ? type.precision() - type.scale()
        : Long.toString(Numerics.max(type)).length();
  }
}
