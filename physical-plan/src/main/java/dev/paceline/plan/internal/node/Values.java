package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import java.util.List;

/** Rows that the plan itself holds. */
public record Values(Schema schema, Batch rows) implements PlanNode {
  @Override
  public List<PlanNode> inputs() {
    return List.of();
  }
}
