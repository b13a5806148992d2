package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.rel.SharedQuery;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;

/**
 * Hides from the optimizer what a query's filters compare with, so that its plan holds for any
 * values. Each filter is bound and simplified with the real values, as always, and only then are
 * the constants of its comparisons lifted out as parameters. Other values may use the plan if they
 * leave the very same conditions behind, casts and types included.
 *
 * <p>Filled while one query is translated, and thread-safe from then on.
 */
public final class LiftedFilters {
  private record Lifted(RexNode condition, List<ColumnRef> fields, List<Expression> remainder) {}

  private final List<Lifted> filters = new ArrayList<>();
  private final List<Literal> firstArguments = new ArrayList<>();

  /** Whether a query reads one table, so that no join order or method depends on its values. */
  public static boolean suit(RelNode query) {
    if (query instanceof SharedQuery use) {
      return suit(use.query());
    }
    boolean hasSubQuery =
        (query instanceof Filter filter && RexUtil.SubQueryFinder.containsSubQuery(filter))
            || (query instanceof Project project
                && RexUtil.SubQueryFinder.containsSubQuery(project));
    List<RelNode> inputs = query.getInputs();
    return !hasSubQuery && (inputs.isEmpty() || (inputs.size() == 1 && suit(inputs.get(0))));
  }

  /** What the plan's parameters are for the values with which it was made. */
  public List<Literal> firstArguments() {
    return firstArguments;
  }

  /** What the plan's parameters are for other values of the query's, if the plan holds for them. */
  public Optional<List<Literal>> argumentsFor(List<Literal> values) {
    List<Literal> arguments = new ArrayList<>();
    for (Lifted filter : filters) {
      if (!lift(filter.condition, filter.fields, values, arguments).equals(filter.remainder)) {
        return Optional.empty();
      }
    }
    return Optional.of(arguments);
  }

  /** Whether a condition has a parameter, and nothing but functions of it and of its row. */
  static boolean canLift(RexNode condition) {
    boolean hasParameter = false;
    Deque<RexNode> pending = new ArrayDeque<>(List.of(condition));
    for (RexNode node = pending.poll(); node != null; node = pending.poll()) {
      if (node instanceof RexCall call && call.getOperator() instanceof ScalarOperator operator) {
        pending.addAll(call.getOperands());
        hasParameter |=
            call.getOperands().isEmpty() && operator.bind(List.of()) instanceof Parameter;
      } else if (!(node instanceof RexInputRef)) {
        return false;
      }
    }
    return hasParameter;
  }

  List<Expression> add(RexNode condition, List<ColumnRef> fields, List<Literal> values) {
    List<Expression> remainder = lift(condition, fields, values, firstArguments);
    filters.add(new Lifted(condition, fields, remainder));
    return remainder;
  }

  private static List<Expression> lift(
      RexNode where, List<ColumnRef> fields, List<Literal> values, List<Literal> arguments) {
    List<Expression> remainder = new ArrayList<>();
    for (Expression condition : Simplifier.conditions(bind(where, fields, values))) {
      if (condition instanceof Comparison test
          && test.right() instanceof Literal constant
          && constant.value() != null) {
        Parameter parameter = new Parameter(arguments.size(), constant.type());
        remainder.add(new Comparison(test.operator(), test.left(), parameter));
        arguments.add(constant);
      } else {
        remainder.add(condition);
      }
    }
    return remainder;
  }

  private static Expression bind(RexNode node, List<ColumnRef> fields, List<Literal> values) {
    if (node instanceof RexInputRef field) {
      return fields.get(field.getIndex());
    }
    RexCall call = (RexCall) node;
    List<Expression> operands = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      operands.add(bind(operand, fields, values));
    }
    Expression bound = ((ScalarOperator) call.getOperator()).bind(operands);
    return bound instanceof Parameter parameter ? values.get(parameter.index()) : bound;
  }
}
