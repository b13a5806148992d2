package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/**
 * Converts between numeric types, and fails if the value is out of range. Halves round away from
 * zero, except that a floating value cast to an integer type rounds them to even.
 */
public record NumericCast(Expression operand, DataType type) implements Expression {
  public NumericCast {
    if (!operand.type().isNumeric() || !type.isNumeric()) {
      throw new IllegalArgumentException("Not a numeric cast: " + operand.type() + " to " + type);
    }
  }

  @Override
  public List<Expression> operands() {
    return List.of(operand);
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new NumericCast(operands.get(0), type);
  }
}
