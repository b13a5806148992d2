package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** The rows of each branch in turn. Each branch has a column for each defined one, of its type. */
public record UnionRel(List<Table> branches, List<ColumnRef> defined) implements Rel {

  @Override
  public List<Rel> inputs() {
    return Lists.map(branches, Table::rel);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    List<Table> replaced = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      replaced.add(branches.get(i).with(inputs.get(i)));
    }
    return new UnionRel(replaced, defined);
  }

  @Override
  public List<Expression> expressions() {
    List<Expression> read = new ArrayList<>();
    branches.forEach(branch -> read.addAll(branch.columns()));
    return read;
  }

  @Override
  public ImmutableBitSet columns() {
    return ColumnSets.of(defined);
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new UnionRel(
        Lists.map(branches, branch -> branch.renamed(renaming)), Lists.map(defined, renaming));
  }
}
