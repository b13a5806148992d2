package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/** The first operand that is not null. All have one type. */
public record Coalesce(List<Expression> operands) implements Expression {
  public Coalesce {
    operands = List.copyOf(operands);
    for (Expression operand : operands) {
      Expressions.requireComparable(operand, operands.get(0));
    }
  }

  @Override
  public DataType type() {
    return operands.get(0).type();
  }

  @Override
  public boolean nullable() {
    return operands.stream().allMatch(Expression::nullable);
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new Coalesce(operands);
  }
}
