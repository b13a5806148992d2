package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.node.Side;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a join's residual that compares a value of the build row with one of the probing row.
 *
 * @param above whether the build row's value must be the greater
 */
public record Inequality(Expression build, Expression probe, boolean above)
    implements Serializable {
  /** Those among the conjuncts of a residual, each side over its own input's columns. */
  public static List<Inequality> in(Expression residual, int leftWidth, Side buildSide) {
    List<Inequality> found = new ArrayList<>();
    for (Expression conjunct : Expressions.conjuncts(residual)) {
      if (conjunct instanceof Comparison comparison
          && comparison.operator().mirrored() != comparison.operator()
          && isOrderedAsLongs(comparison)) {
        Side first = sideOf(comparison.left(), leftWidth);
        if (first != null && first.other() == sideOf(comparison.right(), leftWidth)) {
          Expression a = local(comparison.left(), leftWidth);
          Expression b = local(comparison.right(), leftWidth);
          boolean firstAbove =
              comparison.operator() == Comparison.Operator.GREATER
                  || comparison.operator() == Comparison.Operator.GREATER_OR_EQUAL;
          found.add(
              first == buildSide
                  ? new Inequality(a, b, firstAbove)
                  : new Inequality(b, a, !firstAbove));
        }
      }
    }
    return found;
  }

  private static boolean isOrderedAsLongs(Comparison comparison) {
    return Expressions.isDeterministic(comparison)
        && comparison.operands().stream()
            .map(operand -> Expressions.storedAs(operand).type())
            .noneMatch(type -> type.mayExceedLong() || type.storage() == DataType.Storage.TEXT);
  }

  /** The one input that an expression reads, if it reads exactly one. */
  private static @Nullable Side sideOf(Expression expression, int leftWidth) {
    BitSet columns = Expressions.columns(expression);
    if (columns.nextSetBit(0) >= leftWidth) {
      return Side.RIGHT;
    }
    return !columns.isEmpty() && columns.length() <= leftWidth ? Side.LEFT : null;
  }

  private static Expression local(Expression expression, int leftWidth) {
    return Expressions.substitute(
        Expressions.storedAs(expression),
        column -> column.index() < leftWidth ? column : column.at(column.index() - leftWidth));
  }
}
