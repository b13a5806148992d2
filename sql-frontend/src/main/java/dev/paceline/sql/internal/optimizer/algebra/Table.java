package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import java.util.List;
import java.util.function.UnaryOperator;

/** A plan with its output columns in order. A column may occur more than once. */
public record Table(Rel rel, List<ColumnRef> columns) {

  public Table with(Rel other) {
    return new Table(other, columns);
  }

  /** Replaces the output columns only. */
  Table renamed(UnaryOperator<ColumnRef> renaming) {
    return new Table(rel, Lists.map(columns, renaming));
  }
}
