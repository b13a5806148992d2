package dev.paceline.plan.internal.node;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;

/** An equality between an expression over the left input and one over the right input alone. */
public record JoinKey(Expression left, Expression right, Nulls nulls) {
  /** What a null on either side means. */
  public enum Nulls {
    /** As {@code =} in a WHERE clause. */
    NEVER_MATCH,
    /** As {@code IS NOT DISTINCT FROM}. */
    MATCH,
    /** As {@code IN}: it makes the mark NULL. Only for the sole condition of a MARK join. */
    UNKNOWN
  }

  public JoinKey {
    Expressions.requireComparable(left, right);
  }

  public Expression of(Side side) {
    return side == Side.LEFT ? left : right;
  }
}
