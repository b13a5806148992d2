package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The result of the first branch whose condition is true. All results have one type. */
public record Case(List<Branch> branches, Expression otherwise) implements Expression {
  /** One {@code WHEN condition THEN result}. */
  public record Branch(Expression condition, Expression result) implements Serializable {}

  public Case {
    branches = List.copyOf(branches);
    for (Branch branch : branches) {
      Expressions.requireComparable(branch.result(), otherwise);
    }
  }

  public static Case of(Expression condition, Expression result, Expression otherwise) {
    return new Case(List.of(new Branch(condition, result)), otherwise);
  }

  @Override
  public DataType type() {
    return otherwise.type();
  }

  @Override
  public boolean nullable() {
    return otherwise.nullable() || branches.stream().anyMatch(branch -> branch.result().nullable());
  }

  /** Each condition and its result in turn, and last the default. */
  @Override
  public List<Expression> operands() {
    List<Expression> operands = new ArrayList<>();
    for (Branch branch : branches) {
      operands.add(branch.condition());
      operands.add(branch.result());
    }
    operands.add(otherwise);
    return operands;
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    List<Branch> rebuilt = new ArrayList<>();
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      rebuilt.add(new Branch(operands.get(i), operands.get(i + 1)));
    }
    return new Case(rebuilt, operands.get(operands.size() - 1));
  }
}
