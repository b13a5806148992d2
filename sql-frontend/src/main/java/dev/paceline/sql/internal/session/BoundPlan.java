package dev.paceline.sql.internal.session;

import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.node.PlanNode;
import java.util.List;

/** A plan, and the values of its parameters for one run. */
record BoundPlan(PlanNode plan, List<Literal> arguments) {
  BoundPlan(PlanNode plan) {
    this(plan, List.of());
  }
}
