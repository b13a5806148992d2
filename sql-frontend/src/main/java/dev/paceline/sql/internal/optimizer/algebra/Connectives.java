package dev.paceline.sql.internal.optimizer.algebra;

import static java.util.Objects.requireNonNull;

import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds AND and OR in their simplest form. All rules hold in three-valued logic. */
public final class Connectives {
  private Connectives() {}

  static Logical.Operator dual(Logical.Operator operator) {
    return operator == Logical.Operator.AND ? Logical.Operator.OR : Logical.Operator.AND;
  }

  public static Expression or(List<Expression> operands) {
    return of(Logical.Operator.OR, operands);
  }

  static Expression of(Logical.Operator operator, List<Expression> operands) {
    boolean and = operator == Logical.Operator.AND;
    List<Expression> flat = new ArrayList<>();
    Set<Expression> seen = new HashSet<>();
    for (Expression operand : operands) {
      List<Expression> parts =
          operand instanceof Logical inner && inner.operator() == operator
              ? inner.operands()
              : List.of(operand);
      for (Expression part : parts) {
        if (seen.add(part) || !Volatility.isStable(part)) {
          flat.add(part);
        }
      }
    }
    Literal decisive = and ? Literal.FALSE : Literal.TRUE;
    if (seen.contains(decisive)) {
      return decisive;
    }
    flat.remove(and ? Literal.TRUE : Literal.FALSE);
    if (and) {
      return Logical.and(flat);
    }
    return flat.size() < 2 ? Logical.or(flat) : factored(flat);
  }

  /** {@code (k AND a) OR (k AND b)} is {@code k AND (a OR b)}, where k may be a join key. */
  private static Expression factored(List<Expression> arms) {
    List<Expression> common =
        Lists.filter(Expressions.conjuncts(arms.get(0)), Volatility::isStable);
    for (Expression arm : arms) {
      List<Expression> parts = Expressions.conjuncts(arm);
      common.removeIf(part -> !occursIn(parts, part));
      if (common.isEmpty()) {
        return Logical.or(withLists(arms));
      }
    }
    List<Expression> rests =
        Lists.map(
            arms,
            arm ->
                Logical.and(
                    Lists.filter(Expressions.conjuncts(arm), part -> !occursIn(common, part))));
    // A common part that can fail may rely on the rest of each arm to guard it.
    List<Expression> last =
        Guards.mayNeedOne(rests)
            ? List.of()
            : Lists.extract(common, part -> Guards.mayNeedOne(List.of(part)));
    common.add(or(rests));
    return of(Logical.Operator.AND, Lists.concat(common, last));
  }

  private static boolean occursIn(List<Expression> parts, Expression part) {
    return parts.contains(part)
        || (part instanceof Comparison test
            && parts.contains(
                new Comparison(test.operator().mirrored(), test.right(), test.left())));
  }

  /**
   * Gathers the arms that compare one value with constants into a single IN list. It stands where
   * the first of them did, since the arms before may spare it the rows on which it would fail.
   */
  private static List<Expression> withLists(List<Expression> arms) {
    Map<Expression, Set<Literal>> lists = new HashMap<>();
    Map<Expression, Integer> places = new HashMap<>();
    List<Expression> gathered = new ArrayList<>();
    for (Expression arm : arms) {
      List<Literal> items = Volatility.isStable(arm) ? itemsOf(arm) : List.of();
      if (!items.isEmpty()) {
        lists.computeIfAbsent(arm.operands().get(0), value -> new LinkedHashSet<>()).addAll(items);
      }
      if (items.isEmpty() || places.putIfAbsent(arm.operands().get(0), gathered.size()) == null) {
        gathered.add(arm);
      }
    }
    lists.forEach(
        (value, items) ->
            gathered.set(
                requireNonNull(places.get(value)),
                items.size() == 1
                    ? new Comparison(Comparison.Operator.EQUAL, value, items.iterator().next())
                    : new InList(value, List.copyOf(items))));
    return gathered;
  }

  /**
   * The constants that a condition requires its first operand to be among, if it is of that kind.
   */
  public static List<Literal> itemsOf(Expression condition) {
    if (condition instanceof InList list) {
      return list.items();
    }
    return condition instanceof Comparison test
            && test.operator() == Comparison.Operator.EQUAL
            && test.right() instanceof Literal item
            && item.value() != null
        ? List.of(item)
        : List.of();
  }
}
