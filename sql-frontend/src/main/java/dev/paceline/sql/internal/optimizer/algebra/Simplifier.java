package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.kernel.Evaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Brings expressions into the few forms that other rules look for: constants folded and on the
 * right, AND and OR flat, NOT pushed inwards, and what all arms of an OR share factored out.
 *
 * <p>Constants are folded by the engine's own kernels, so folding cannot change a value, and a
 * constant that fails is left to fail when a row reaches it.
 */
public final class Simplifier {
  private Simplifier() {}

  public static Expression simplify(Expression expression) {
    return Expressions.rewrite(expression, Simplifier::simplifyNode);
  }

  /** Conditions that are all true exactly where this one is. Only FALSE, if it never is. */
  public static List<Expression> conditions(Expression condition) {
    List<Expression> conjuncts = Expressions.conjuncts(ifTrue(simplify(condition)));
    return conjuncts.contains(Literal.FALSE) ? List.of(Literal.FALSE) : conjuncts;
  }

  public static List<Expression> conditions(List<Expression> conditions) {
    return conditions(Logical.and(conditions));
  }

  /** Simplifies further where null means the same as false. */
  private static Expression ifTrue(Expression condition) {
    if (isNull(condition)) {
      return Literal.FALSE;
    }
    if (condition instanceof Logical logical) {
      List<Expression> operands = Lists.map(logical.operands(), Simplifier::ifTrue);
      return asNotDistinct(logical.operator(), operands)
          .orElseGet(() -> Connectives.of(logical.operator(), operands));
    }
    if (condition instanceof Coalesce coalesce
        && coalesce.operands().size() == 2
        && coalesce.operands().get(1).equals(Literal.FALSE)) {
      return ifTrue(coalesce.operands().get(0));
    }
    return condition;
  }

  /** {@code a = b OR (a IS NULL AND b IS NULL)}, in a form that can be a join's key. */
  private static Optional<Expression> asNotDistinct(
      Logical.Operator operator, List<Expression> arms) {
    for (int i = 0; operator == Logical.Operator.OR && arms.size() == 2 && i < 2; i++) {
      Equality equality = Equality.of(arms.get(i)).orElse(null);
      if (equality != null
          && Set.copyOf(Expressions.conjuncts(arms.get(1 - i)))
              .equals(Set.copyOf(Lists.map(arms.get(i).operands(), IsNull::new)))) {
        return Optional.of(new Equality(equality.left(), equality.right(), true).condition());
      }
    }
    return Optional.empty();
  }

  /** Simplifies a node whose operands are simple already. */
  public static Expression simplifyNode(Expression node) {
    if (node instanceof ColumnRef || node instanceof Literal || node instanceof Parameter) {
      return node;
    }
    if (node instanceof Logical logical) {
      return Connectives.of(logical.operator(), logical.operands());
    }
    if (node instanceof Not not) {
      return negate(not.operand());
    }
    if (node instanceof IsNull test) {
      return isNull(test.operand())
          ? Literal.TRUE
          : test.operand().nullable() ? node : Literal.FALSE;
    }
    if (node instanceof Case choice) {
      return simplifyCase(choice);
    }
    if (node instanceof Coalesce coalesce) {
      return simplifyCoalesce(coalesce);
    }
    boolean constant = true;
    for (Expression operand : node.operands()) {
      if (isNull(operand) && isNullIfAnOperandIs(node)) {
        return Literal.nullOf(node.type());
      }
      constant &= operand instanceof Literal;
    }
    if (constant) {
      return Evaluator.fold(node);
    }
    return node instanceof Comparison comparison ? simplifyComparison(comparison) : node;
  }

  static boolean isNullIfAnOperandIs(Expression node) {
    return node instanceof Comparison comparison
        ? comparison.operator() != Comparison.Operator.NOT_DISTINCT
        : node instanceof Arithmetic
            || node instanceof NumericCast
            || node instanceof Call
            || node instanceof InList;
  }

  public static boolean isNull(Expression expression) {
    return expression instanceof Literal literal && literal.value() == null;
  }

  private static Expression simplifyComparison(Comparison comparison) {
    Expression left = comparison.left();
    Expression right = comparison.right();
    Comparison.Operator operator = comparison.operator();
    if (left instanceof Literal
        || (left instanceof Parameter
            && !(right instanceof Literal)
            && !(right instanceof Parameter))) {
      return simplifyComparison(new Comparison(operator.mirrored(), right, left));
    }
    if (operator == Comparison.Operator.NOT_DISTINCT) {
      if (isNull(right)) {
        return simplifyNode(new IsNull(left));
      }
      if (!left.nullable() && !right.nullable()) {
        return new Comparison(Comparison.Operator.EQUAL, left, right);
      }
    }
    return comparison;
  }

  /** Numbers are totally ordered, NaN included, so every comparison has an opposite. */
  private static Expression negate(Expression operand) {
    if (operand instanceof Literal literal) {
      return literal.value() == null
          ? Literal.nullOf(DataType.BOOLEAN)
          : literal.equals(Literal.TRUE) ? Literal.FALSE : Literal.TRUE;
    }
    if (operand instanceof Not not) {
      return not.operand();
    }
    if (operand instanceof Logical logical) {
      return Connectives.of(
          Connectives.dual(logical.operator()), Lists.map(logical.operands(), Simplifier::negate));
    }
    if (!(operand instanceof Comparison comparison)) {
      return new Not(operand);
    }
    Comparison.Operator opposite =
        switch (comparison.operator()) {
          case EQUAL -> Comparison.Operator.NOT_EQUAL;
          case NOT_EQUAL -> Comparison.Operator.EQUAL;
          case LESS -> Comparison.Operator.GREATER_OR_EQUAL;
          case LESS_OR_EQUAL -> Comparison.Operator.GREATER;
          case GREATER -> Comparison.Operator.LESS_OR_EQUAL;
          case GREATER_OR_EQUAL -> Comparison.Operator.LESS;
          case NOT_DISTINCT -> null;
        };
    return opposite == null
        ? new Not(operand)
        : new Comparison(opposite, comparison.left(), comparison.right());
  }

  private static Expression simplifyCase(Case choice) {
    List<Case.Branch> branches = new ArrayList<>();
    Expression otherwise = choice.otherwise();
    for (Case.Branch branch : choice.branches()) {
      if (branch.condition().equals(Literal.TRUE)) {
        otherwise = branch.result();
        break;
      }
      if (!(branch.condition() instanceof Literal)) {
        branches.add(branch);
      }
    }
    if (!otherwise.type().equals(choice.type())) {
      return choice;
    }
    return branches.isEmpty() ? otherwise : new Case(branches, otherwise);
  }

  private static Expression simplifyCoalesce(Coalesce coalesce) {
    List<Expression> operands = new ArrayList<>();
    for (Expression operand : coalesce.operands()) {
      if (!isNull(operand)) {
        operands.add(operand);
        if (!operand.nullable()) {
          break;
        }
      }
    }
    if (operands.isEmpty()) {
      return Literal.nullOf(coalesce.type());
    }
    if (!operands.get(0).type().equals(coalesce.type())) {
      return coalesce;
    }
    return operands.size() == 1 ? operands.get(0) : new Coalesce(operands);
  }
}
