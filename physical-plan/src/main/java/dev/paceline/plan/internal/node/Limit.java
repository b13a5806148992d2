package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Expression;
import java.util.List;

/**
 * Skips {@code offset} rows and keeps the next {@code count}. Both are BIGINT expressions that read
 * no column; null means no offset, or no limit.
 */
public record Limit(PlanNode input, Expression offset, Expression count) implements PlanNode {
  @Override
  public Schema schema() {
    return input.schema();
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }
}
