package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.node.PlanNode;
import java.util.List;
import java.util.function.UnaryOperator;

/** All columns of a physical plan that has no statistics, such as a table function's. */
public record SourceRel(PlanNode node, List<ColumnRef> defined) implements Rel {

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
    return new SourceRel(node, Lists.map(defined, renaming));
  }
}
