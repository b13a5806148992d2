package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Orders all rows. */
public record SortRel(Rel input, List<Ordering> order) implements Rel {
  /**
   * The sort whose order a plan's rows still have, if only columns and conditions came after it.
   */
  public static Optional<SortRel> behind(Rel rel) {
    if (rel instanceof ComputeRel || rel instanceof FilterRel) {
      return behind(rel.inputs().get(0));
    }
    return rel instanceof SortRel sort ? Optional.of(sort) : Optional.empty();
  }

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
