package dev.paceline.sql.internal.session;

import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.node.Scan;

/**
 * Tells the plans that only filter, count and sum a modest table. That takes a few nanoseconds a
 * row, so setting up more tasks and merging their results would cost more than it saves.
 */
final class LightScans {
  private static final long MAX_ROWS = 1 << 19;
  private static final long MAX_GROUPS = 1 << 11;
  private static final int MAX_CALLS = 8;

  private LightScans() {}

  static boolean isLight(PlanNode plan) {
    if (isLightScan(plan)) {
      return true;
    }
    for (PlanNode node = plan; node.inputs().size() == 1; node = node.inputs().get(0)) {
      if (node instanceof Aggregate aggregate && isLightScan(aggregate.input())) {
        return aggregate.expectedGroups() > 0
            && aggregate.expectedGroups() <= MAX_GROUPS
            && aggregate.calls().size() <= MAX_CALLS
            && aggregate.calls().stream().allMatch(LightScans::isLightCall);
      }
    }
    return false;
  }

  private static boolean isLightScan(PlanNode node) {
    if (node instanceof Filter filter) {
      return callsNothing(filter.condition()) && isLightScan(filter.input());
    }
    if (node instanceof Project project) {
      return project.expressions().stream().allMatch(LightScans::callsNothing)
          && isLightScan(project.input());
    }
    return node instanceof Scan scan && scan.table().rowCount() <= MAX_ROWS;
  }

  private static boolean isLightCall(AggregateCall call) {
    return (call.function() instanceof Count || call.function() instanceof Total)
        && !call.distinct()
        && callsNothing(call.filter())
        && call.arguments().stream().allMatch(LightScans::callsNothing);
  }

  private static boolean callsNothing(Expression expression) {
    return !Expressions.contains(expression, Call.class::isInstance);
  }
}
