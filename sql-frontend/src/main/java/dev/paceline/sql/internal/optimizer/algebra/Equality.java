package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * A condition that a hash table can answer: it equates something of one set of columns with
 * something of another.
 *
 * @param nullsMatch whether it is IS NOT DISTINCT FROM
 */
public record Equality(Expression left, Expression right, boolean nullsMatch) {

  /** The condition as it is written, if it equates any two stable values. */
  public static Optional<Equality> of(Expression condition) {
    if (condition instanceof Comparison comparison && Volatility.isStable(condition)) {
      boolean nullsMatch = comparison.operator() == Comparison.Operator.NOT_DISTINCT;
      if (nullsMatch || comparison.operator() == Comparison.Operator.EQUAL) {
        return Optional.of(new Equality(comparison.left(), comparison.right(), nullsMatch));
      }
    }
    return Optional.empty();
  }

  /** The condition turned so that each side reads some of its own columns, and no others. */
  public static Optional<Equality> between(
      Expression condition, ImmutableBitSet leftColumns, ImmutableBitSet rightColumns) {
    return of(condition)
        .map(found -> isOver(leftColumns, found.left) ? found : found.mirrored())
        .filter(found -> isOver(leftColumns, found.left) && isOver(rightColumns, found.right));
  }

  /** Conditions that two rows agree in each column, as rows of one group do. */
  public static List<Expression> notDistinct(List<ColumnRef> left, List<ColumnRef> right) {
    List<Expression> conditions = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      conditions.add(new Equality(left.get(i), right.get(i), true).condition());
    }
    return conditions;
  }

  private static boolean isOver(ImmutableBitSet columns, Expression expression) {
    ImmutableBitSet read = ColumnSets.of(expression);
    return !read.isEmpty() && columns.contains(read);
  }

  public Equality mirrored() {
    return new Equality(/* left= */ right, /* right= */ left, nullsMatch);
  }

  public Expression condition() {
    return new Comparison(
        nullsMatch ? Comparison.Operator.NOT_DISTINCT : Comparison.Operator.EQUAL, left, right);
  }
}
