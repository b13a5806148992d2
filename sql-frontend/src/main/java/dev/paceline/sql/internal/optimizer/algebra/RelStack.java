package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** A plan under construction, which turns the expressions that its next node needs into columns. */
public final class RelStack {
  private final Symbols symbols;
  private final Map<Expression, ColumnRef> known = new HashMap<>();
  private final List<ColumnRef> pendingColumns = new ArrayList<>();
  private final List<Expression> pendingValues = new ArrayList<>();
  private Rel rel;
  private ImmutableBitSet available;

  public RelStack(Rel start, Symbols symbols) {
    this.symbols = symbols;
    rel = start;
    available = start.columns();
  }

  /**
   * A column of the output that holds the value. The value must not read a column that an earlier
   * call made, unless the plan has been built since.
   */
  public ColumnRef column(Expression value, String name) {
    if (value instanceof ColumnRef column && available.get(column.index())) {
      return column;
    }
    ColumnRef column = Volatility.isStable(value) ? known.get(value) : null;
    if (column == null) {
      column = symbols.add(name, value.type());
      known.put(value, column);
      pendingColumns.add(column);
      pendingValues.add(value);
    }
    return column;
  }

  /** Puts further nodes on top, which must keep all columns. */
  public void extend(UnaryOperator<Rel> nodes) {
    rel = nodes.apply(build());
    available = rel.columns();
  }

  public Rel build() {
    rel = ComputeRel.of(rel, pendingColumns, pendingValues);
    available = available.union(ColumnSets.of(pendingColumns));
    pendingColumns.clear();
    pendingValues.clear();
    return rel;
  }
}
