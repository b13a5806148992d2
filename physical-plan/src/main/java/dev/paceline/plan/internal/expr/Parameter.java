package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/** A prepared statement's {@code ?}, counted from zero. It becomes a literal for each execution. */
public record Parameter(int index, DataType type) implements Expression {
  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public List<Expression> operands() {
    return List.of();
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return this;
  }
}
