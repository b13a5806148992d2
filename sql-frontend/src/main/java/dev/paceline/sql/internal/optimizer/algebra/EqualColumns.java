package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sorts columns into classes whose members some conditions require to be equal, and not null. */
public final class EqualColumns {
  private final Map<ColumnRef, List<ColumnRef>> classes = new LinkedHashMap<>();

  /** Takes note of a condition if it equates two columns, and says whether it does. */
  public boolean add(Expression condition) {
    if (!(condition instanceof Comparison test
        && test.operator() == Comparison.Operator.EQUAL
        && test.left() instanceof ColumnRef left
        && test.right() instanceof ColumnRef right
        && !left.equals(right))) {
      return false;
    }
    List<ColumnRef> merged = Lists.distinct(Lists.concat(equalTo(left), equalTo(right)));
    merged.forEach(member -> classes.put(member, merged));
    return true;
  }

  /** The column's class, itself included. */
  public List<ColumnRef> equalTo(ColumnRef column) {
    return classes.getOrDefault(column, List.of(column));
  }

  public List<List<ColumnRef>> classes() {
    return Lists.distinct(classes.values());
  }
}
