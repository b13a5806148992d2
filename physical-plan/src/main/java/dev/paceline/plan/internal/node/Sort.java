package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.SortKey;
import java.util.List;

/** Orders all rows. A {@link Limit} directly above makes it a top-N. */
public record Sort(PlanNode input, List<SortKey> keys) implements PlanNode {
  public Sort {
    keys = List.copyOf(keys);
  }

  @Override
  public Schema schema() {
    return input.schema();
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }
}
