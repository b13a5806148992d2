package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Comparison.Operator;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.hash.ConstantSet;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;

/** Writes comparisons and IN lists. */
final class Comparisons {
  /** Up to this many whole numbers are compared one by one, which is faster than a lookup. */
  private static final int MAX_UNROLLED_ITEMS = 8;

  private Comparisons() {}

  static SqlValue comparison(Site site, Comparison comparison, SqlValue left, SqlValue right) {
    Condition holds = holds(site, comparison, left, right);
    Condition isNull = left.isNull().or(right.isNull());
    if (comparison.operator() == Operator.NOT_DISTINCT) {
      Condition same = holds.and(isNull.not()).or(left.isNull().and(right.isNull()));
      return SqlValue.of(site.code().declare(same), Condition.NEVER);
    }
    return SqlValue.of(site.code().declare(holds), site.code().declare(isNull));
  }

  static SqlValue inList(Site site, InList list, SqlValue operand) {
    Condition found;
    if (list.items().size() <= MAX_UNROLLED_ITEMS && operand.term().type() == long.class) {
      found = Condition.NEVER;
      for (Literal item : list.items()) {
        Comparison equality = new Comparison(Operator.EQUAL, list.operand(), item);
        found =
            site.code()
                .declare(found.or(holds(site, equality, operand, Leaves.literal(site, item))));
      }
    } else {
      ColumnBuilder items = ColumnBuilder.of(list.operand().type(), list.items().size());
      list.items().forEach(item -> JavaValues.append(items, item.type(), item.value()));
      Term set = site.object(ConstantSet.class, new ConstantSet(items.build()));
      found =
          site.code().declare(Condition.of(set.call(boolean.class, "contains", operand.term())));
    }
    return SqlValue.of(found, operand.isNull());
  }

  /** The comparison of two values that are taken to be present. */
  private static Condition holds(Site site, Comparison comparison, SqlValue left, SqlValue right) {
    Operator operator =
        comparison.operator() == Operator.NOT_DISTINCT ? Operator.EQUAL : comparison.operator();
    Term a = left.term();
    Term b = right.term();
    Term order;
    if (a.type() == Text.class) {
      if (operator == Operator.EQUAL || operator == Operator.NOT_EQUAL) {
        Condition same = Condition.of(a.call(boolean.class, "sameAs", b));
        return operator == Operator.EQUAL ? same : same.not();
      }
      order = a.call(int.class, "compare", b).cast(long.class);
    } else if (a.type() == double.class) {
      order = Term.callStatic(long.class, Numerics.class, "order", a, b);
    } else if (left.isWide() || right.isWide()) {
      order =
          left.as(Int128.class)
              .call(int.class, "compareTo", right.as(Int128.class))
              .cast(long.class);
    } else if (Math.max(site.widths().of(comparison.left()), site.widths().of(comparison.right()))
        < Long.SIZE) {
      order = a.apply("-", b);
    } else {
      order = Term.callStatic(long.class, Numerics.class, "order", a, b);
    }
    return bySign(operator, site.code().declare(order));
  }

  /** Reads the outcome off the sign of a number that is never the least long, with no branch. */
  private static Condition bySign(Operator operator, Term order) {
    Condition less = Condition.isNegative(order);
    Condition greater = Condition.isNegative(Term.of(0L).apply("-", order));
    return switch (operator) {
      case LESS -> less;
      case GREATER -> greater;
      case LESS_OR_EQUAL -> greater.not();
      case GREATER_OR_EQUAL -> less.not();
      case NOT_EQUAL -> less.or(greater);
      case EQUAL, NOT_DISTINCT -> less.or(greater).not();
    };
  }
}
