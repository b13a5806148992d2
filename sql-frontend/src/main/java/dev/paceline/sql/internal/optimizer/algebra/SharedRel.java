package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Reads a shared plan.
 *
 * @param sources for each defined column, the column of the plan's body that it is
 */
public record SharedRel(SharedPlan plan, List<ColumnRef> sources, List<ColumnRef> defined)
    implements Rel {

  @Override
  public List<Rel> inputs() {
    return List.of();
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return this;
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new SharedRel(plan, sources, Lists.map(defined, renaming));
  }
}
