package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.runtime.Numerics;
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

  /** Whether the new type can hold every value of the old one exactly. */
  public boolean isLossless() {
    DataType from = operand.type();
    if (from.isFloating() || type.isFloating()) {
      return from.isFloating() && type.equals(DataType.DOUBLE);
    }
    return type.isInteger()
        ? from.isInteger() && Numerics.max(from) <= Numerics.max(type)
        : type.scale() >= from.scale() && wholeDigits(type) >= wholeDigits(from);
  }

  private static int wholeDigits(DataType type) {
    return type.isDecimal()
        ? type.precision() - type.scale()
        : Long.toString(Numerics.max(type)).length();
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
