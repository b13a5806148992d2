package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/** Three-valued negation. */
public record Not(Expression operand) implements Expression {
  @Override
  public DataType type() {
    return DataType.BOOLEAN;
  }

  @Override
  public List<Expression> operands() {
    return List.of(operand);
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new Not(operands.get(0));
  }
}
