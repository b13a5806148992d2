package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.List;
import java.util.function.UnaryOperator;

/** Orders all rows. */
public record SortRel(Rel input, List<Ordering> order) implements Rel {

  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new SortRel(inputs.get(0), order);
  }

  @Override
  public List<Expression> expressions() {
    return Ordering.columns(order);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new SortRel(input, Ordering.rename(order, renaming));
  }
}
