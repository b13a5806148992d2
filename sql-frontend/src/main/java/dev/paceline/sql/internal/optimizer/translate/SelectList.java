package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.util.ImmutableBitSet;

/** Translates a projection, with its sub-queries and window functions. */
final class SelectList implements RexTranslator.Host {
  private final RelTranslator rels;
  private final Table input;
  private final RelStack plan;
  private final Windows windows;

  SelectList(RelTranslator rels, Table input) {
    this.rels = rels;
    this.input = input;
    plan = new RelStack(input.rel(), rels.symbols());
    windows = new Windows(rels, plan);
  }

  Table translate(LogicalProject project) {
    List<Expression> values =
        Lists.map(project.getProjects(), new RexTranslator(rels, input.columns(), this)::value);
    windows.flush();
    List<String> names = project.getRowType().getFieldNames();
    List<ColumnRef> columns = new ArrayList<>();
    for (Expression value : values) {
      columns.add(plan.column(value, names.get(columns.size())));
    }
    return new Table(plan.build(), columns);
  }

  @Override
  public void attach(ImmutableBitSet reads, UnaryOperator<Rel> join) {
    windows.flush();
    plan.extend(join);
  }

  @Override
  public Expression window(RexOver over, RexTranslator operands) {
    return windows.add(over, operands);
  }
}
