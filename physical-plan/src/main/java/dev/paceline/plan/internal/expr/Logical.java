package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/** Three-valued AND or OR of one or more conditions. */
public record Logical(Operator operator, List<Expression> operands) implements Expression {
  /** The operators, as SQL spells them. */
  public enum Operator {
    AND,
    OR
  }

  public Logical {
    operands = List.copyOf(operands);
    if (operands.isEmpty()) {
      throw new IllegalArgumentException(operator + " needs an operand");
    }
  }

  /** TRUE if there are no conditions. */
  public static Expression and(List<Expression> conditions) {
    return conditions.isEmpty() ? Literal.TRUE : of(Operator.AND, conditions);
  }

  /** FALSE if there are no conditions. */
  public static Expression or(List<Expression> conditions) {
    return conditions.isEmpty() ? Literal.FALSE : of(Operator.OR, conditions);
  }

  private static Expression of(Operator operator, List<Expression> conditions) {
    return conditions.size() == 1 ? conditions.get(0) : new Logical(operator, conditions);
  }

  @Override
  public DataType type() {
    return DataType.BOOLEAN;
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new Logical(operator, operands);
  }
}
