package dev.paceline.plan.internal.expr;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Walks and rewrites expressions. */
public final class Expressions {
  private Expressions() {}

  /** Rebuilds an expression from the leaves up, passing each node through the rule. */
  public static Expression rewrite(Expression expression, UnaryOperator<Expression> rule) {
    List<Expression> operands = expression.operands();
    if (operands.isEmpty()) {
      return rule.apply(expression);
    }
    List<Expression> rewritten = new ArrayList<>(operands.size());
    for (Expression operand : operands) {
      rewritten.add(rewrite(operand, rule));
    }
    return rule.apply(expression.withOperands(rewritten));
  }

  /** Replaces each column reference. */
  public static Expression substitute(
      Expression expression, Function<ColumnRef, Expression> replacement) {
    return rewrite(
        expression, node -> node instanceof ColumnRef column ? replacement.apply(column) : node);
  }

  /** Calls the visitor with each node, parents first. */
  public static void visit(Expression expression, Consumer<Expression> visitor) {
    visitor.accept(expression);
    for (Expression operand : expression.operands()) {
      visit(operand, visitor);
    }
  }

  public static boolean contains(Expression expression, Predicate<Expression> test) {
    if (test.test(expression)) {
      return true;
    }
    for (Expression operand : expression.operands()) {
      if (contains(operand, test)) {
        return true;
      }
    }
    return false;
  }

  /** The indexes of the columns that an expression reads. */
  public static BitSet columns(Expression expression) {
    BitSet columns = new BitSet();
    visit(
        expression,
        node -> {
          if (node instanceof ColumnRef column) {
            columns.set(column.index());
          }
        });
    return columns;
  }

  public static boolean isDeterministic(Expression expression) {
    return !contains(expression, node -> node instanceof Call call && !call.deterministic());
  }

  /** The conditions that must all be true for this one to be; none for TRUE itself. */
  public static List<Expression> conjuncts(Expression condition) {
    if (condition instanceof Logical logical && logical.operator() == Logical.Operator.AND) {
      List<Expression> parts = new ArrayList<>();
      for (Expression operand : logical.operands()) {
        parts.addAll(conjuncts(operand));
      }
      return Collections.unmodifiableList(parts);
    }
    return condition.equals(Literal.TRUE) ? List.of() : List.of(condition);
  }

  /** The expression without any casts around it that leave stored values as they are. */
  public static Expression storedAs(Expression expression) {
    return expression instanceof NumericCast cast
            && cast.isLossless()
            && cast.type().storage() == cast.operand().type().storage()
            && cast.type().scale() == cast.operand().type().scale()
        ? storedAs(cast.operand())
        : expression;
  }

  /** Checks that equal values of the two expressions are stored alike. */
  public static void requireComparable(Expression left, Expression right) {
    if (left.type().storage() != right.type().storage()
        || left.type().scale() != right.type().scale()) {
      throw new IllegalArgumentException(
          left.type() + " and " + right.type() + " are not stored alike");
    }
  }
}
