package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Pairs each left row with the nearest right row that has the same keys.
 *
 * @param keys equalities, each with the left input's value first
 * @param match an inequality, with the left input's value first
 */
public record AsofRel(
    Rel left, Rel right, boolean keepsUnmatched, List<Expression> keys, Comparison match)
    implements Rel {

  @Override
  public List<Rel> inputs() {
    return List.of(left, right);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new AsofRel(inputs.get(0), inputs.get(1), keepsUnmatched, keys, match);
  }

  @Override
  public List<Expression> expressions() {
    return Lists.concat(keys, List.of(match));
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new AsofRel(
        left,
        right,
        keepsUnmatched,
        Renaming.rename(keys, renaming),
        (Comparison) Renaming.rename(match, renaming));
  }
}
