package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import java.util.List;

/**
 * Rows that are computed once in an execution, however often this same object occurs in the plan.
 */
public record Shared(String name, PlanNode input) implements PlanNode {
  @Override
  public Schema schema() {
    return input.schema();
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }
}
