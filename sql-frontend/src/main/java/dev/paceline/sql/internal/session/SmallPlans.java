package dev.paceline.sql.internal.session;

import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.UnionAll;
import dev.paceline.plan.internal.node.Values;
import java.util.List;

/** Tells the plans that cannot have much work to do, whatever their filters and joins match. */
final class SmallPlans {
  private static final double MAX_ROWS = 1 << 15;
  private static final int MAX_NODES = 200;

  private int nodes;
  private double rowsInAll;

  private SmallPlans() {}

  static boolean isSmall(PlanNode plan) {
    SmallPlans bound = new SmallPlans();
    bound.mostRows(plan);
    return bound.rowsInAll <= MAX_ROWS;
  }

  private double mostRows(PlanNode node) {
    double rows = ++nodes > MAX_NODES ? Double.POSITIVE_INFINITY : mostRows(node, node.inputs());
    rowsInAll += rows;
    return rows;
  }

  private double mostRows(PlanNode node, List<PlanNode> inputs) {
    if (node instanceof Scan scan) {
      return (double) scan.table().rowCount();
    }
    if (node instanceof Values values) {
      return values.rows().rowCount();
    }
    if (node instanceof Join join) {
      return (mostRows(join.left()) + 1) * (mostRows(join.right()) + 1);
    }
    if (node instanceof UnionAll) {
      return inputs.stream().mapToDouble(this::mostRows).sum();
    }
    if (inputs.size() != 1) {
      // A series or a recursion, say.
      return Double.POSITIVE_INFINITY;
    }
    return mostRows(inputs.get(0)) + (node instanceof Aggregate ? 1 : 0);
  }
}
