package dev.paceline.plan.internal.expr;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/** Whether a value equals one of any number of non-null constants of its storage and scale. */
public record InList(Expression operand, List<Literal> items) implements Expression {
  public InList {
    items = List.copyOf(items);
    for (Literal item : items) {
      Expressions.requireComparable(operand, item);
      requireNonNull(item.value(), "A null item must be split off with OR");
    }
  }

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
    return new InList(operands.get(0), items);
  }
}
