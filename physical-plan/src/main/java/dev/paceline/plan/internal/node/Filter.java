package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Expression;
import java.util.List;

/** Keeps the rows for which a condition is true. */
public record Filter(PlanNode input, Expression condition) implements PlanNode {
  @Override
  public Schema schema() {
    return input.schema();
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }
}
