package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.QueryException;
import java.util.List;

/**
 * Null where the operand's own last step fails with a {@link QueryException}, as in TRY_CAST.
 * Errors of the operand's operands still count.
 */
public record Try(Expression operand) implements Expression {
  @Override
  public DataType type() {
    return operand.type();
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public List<Expression> operands() {
    return List.of(operand);
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new Try(operands.get(0));
  }
}
