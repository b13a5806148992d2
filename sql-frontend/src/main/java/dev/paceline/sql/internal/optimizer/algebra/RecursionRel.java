package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.Recursion;
import dev.paceline.plan.internal.node.WorkingTable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** A recursive common table expression, as in {@link Recursion}. */
public record RecursionRel(
    Table seed,
    Table step,
    WorkingTable working,
    boolean distinct,
    long enoughRows,
    List<ColumnRef> defined)
    implements Rel {

  public RecursionRel stoppingAt(long rows) {
    return new RecursionRel(seed, step, working, distinct, rows, defined);
  }

  @Override
  public List<Rel> inputs() {
    return List.of(seed.rel(), step.rel());
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return new RecursionRel(
        seed.with(inputs.get(0)), step.with(inputs.get(1)), working, distinct, enoughRows, defined);
  }

  @Override
  public List<Expression> expressions() {
    return Lists.concat(seed.columns(), step.columns());
  }

  @Override
  public ImmutableBitSet columns() {
    return ColumnSets.of(defined);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new RecursionRel(
        seed.renamed(renaming),
        step.renamed(renaming),
        working,
        distinct,
        enoughRows,
        Lists.map(defined, renaming));
  }
}
