package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.table.Unnest;
import java.util.List;
import java.util.function.UnaryOperator;

/** Repeats each row for the items of its lists, and adds columns as {@link Unnest} does. */
public record UnnestRel(Rel input, List<ColumnRef> lists, List<ColumnRef> defined) implements Rel {
  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new UnnestRel(inputs.get(0), lists, defined);
  }

  @Override
  public List<Expression> expressions() {
    return List.copyOf(lists);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new UnnestRel(input, Lists.map(lists, renaming), Lists.map(defined, renaming));
  }
}
