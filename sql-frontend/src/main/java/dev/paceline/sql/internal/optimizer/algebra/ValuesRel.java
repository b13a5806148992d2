package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.expr.ColumnRef;
import java.util.List;
import java.util.function.UnaryOperator;

/** Rows that the query itself spells out. */
public record ValuesRel(List<ColumnRef> defined, Batch rows) implements Rel {

  public static ValuesRel empty(List<ColumnRef> columns) {
    return new ValuesRel(columns, Batch.ofRows(Lists.map(columns, ColumnRef::type), List.of()));
  }

  @Override
  public List<Rel> inputs() {
    return List.of();
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return this;
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new ValuesRel(Lists.map(defined, renaming), rows);
  }
}
