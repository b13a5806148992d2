package dev.paceline.sql.internal.optimizer.physical;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import java.util.List;

/** A physical plan, and the logical columns that it holds. */
record Step(PlanNode node, Layout layout) {

  static Step of(PlanNode node, List<ColumnRef> columns) {
    return new Step(node, new Layout(columns, node.schema()));
  }

  /** Another node with the same columns. */
  Step with(PlanNode other) {
    return new Step(other, layout);
  }

  /** Projects, merging with a projection below unless that would compute something twice. */
  Step project(List<Expression> expressions, List<ColumnRef> columns, List<String> names) {
    List<Expression> bound = Lists.map(expressions, layout::bind);
    if (node instanceof Project below && computesOnce(bound, below)) {
      List<Expression> merged =
          Lists.map(
              bound,
              expression ->
                  Expressions.substitute(
                      expression, column -> below.expressions().get(column.index())));
      return of(new Project(below.input(), merged, names), columns);
    }
    return of(new Project(node, bound, names), columns);
  }

  private static boolean computesOnce(List<Expression> expressions, Project below) {
    int[] uses = new int[below.expressions().size()];
    for (Expression expression : expressions) {
      if (Expressions.contains(
          expression,
          node ->
              node instanceof ColumnRef column
                  && !(below.expressions().get(column.index()) instanceof ColumnRef)
                  && ++uses[column.index()] > 1)) {
        return false;
      }
    }
    return true;
  }
}
