package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/**
 * Compares stored values of the same storage and scale. Text is ordered by code point; NaN equals
 * itself and is above every other number; the two zeros are equal.
 */
public record Comparison(Operator operator, Expression left, Expression right)
    implements Expression {
  /** The operators, as SQL spells them. */
  public enum Operator {
    EQUAL("="),
    NOT_EQUAL("<>"),
    LESS("<"),
    LESS_OR_EQUAL("<="),
    GREATER(">"),
    GREATER_OR_EQUAL(">="),
    NOT_DISTINCT("IS NOT DISTINCT FROM");

    private final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }

    public String symbol() {
      return symbol;
    }

    /** The operator that says the same with its operands swapped. */
    public Operator mirrored() {
      return switch (this) {
        case LESS -> GREATER;
        case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
        case GREATER -> LESS;
        case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
        case EQUAL, NOT_EQUAL, NOT_DISTINCT -> this;
      };
    }
  }

  public Comparison {
    Expressions.requireComparable(left, right);
  }

  @Override
  public DataType type() {
    return DataType.BOOLEAN;
  }

  @Override
  public boolean nullable() {
    return operator != Operator.NOT_DISTINCT && Expression.super.nullable();
  }

  @Override
  public List<Expression> operands() {
    return List.of(left, right);
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new Comparison(operator, operands.get(0), operands.get(1));
  }
}
