package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import java.util.Optional;

/**
 * Comparisons of one column of whole numbers with constants, as a single test: the value is at most
 * {@code span} above {@code first}, in unsigned arithmetic. Most filters on dates, ids and amounts
 * are of this kind, so they share a few short kernels whatever their operators.
 */
record RangeTest(ColumnRef column, long first, long span) {
  /** The test that a condition amounts to, unless it is of another kind or always the same. */
  static Optional<RangeTest> of(Expression condition) {
    ColumnRef column = null;
    long min = Long.MIN_VALUE;
    long max = Long.MAX_VALUE;
    for (Expression conjunct : Expressions.conjuncts(condition)) {
      if (!(conjunct instanceof Comparison written)) {
        return Optional.empty();
      }
      Comparison test =
          written.left() instanceof Literal
              ? new Comparison(written.operator().mirrored(), written.right(), written.left())
              : written;
      if (!(Expressions.storedAs(test.left()) instanceof ColumnRef tested)
          || (column != null && tested.index() != column.index())
          || tested.type().storage() != DataType.Storage.INTEGRAL
          || tested.type().mayExceedLong()
          || !(test.right() instanceof Literal literal)
          || !hasNeighbours(literal)) {
        return Optional.empty();
      }
      column = tested;
      long value = literal.stored().low();
      switch (test.operator()) {
        case LESS -> max = Math.min(max, value - 1);
        case LESS_OR_EQUAL -> max = Math.min(max, value);
        case GREATER -> min = Math.max(min, value + 1);
        case GREATER_OR_EQUAL -> min = Math.max(min, value);
        case EQUAL, NOT_DISTINCT -> {
          min = Math.max(min, value);
          max = Math.min(max, value);
        }
        case NOT_EQUAL -> {
          // All other values follow it, once the range may wrap around.
          return conjunct.equals(condition)
              ? Optional.of(new RangeTest(column, value + 1, -2))
              : Optional.empty();
        }
      }
    }
    return column == null || min > max
        ? Optional.empty()
        : Optional.of(new RangeTest(column, min, max - min));
  }

  private static boolean hasNeighbours(Literal literal) {
    return literal.value() != null
        && literal.stored().fitsLong()
        && literal.stored().low() != Long.MIN_VALUE
        && literal.stored().low() != Long.MAX_VALUE;
  }

  /** The test without a branch. A range of over half of all longs is tested by its complement. */
  Condition asBit(Site site, SqlValue value) {
    boolean complement = span < 0;
    Term offset =
        site.code()
            .declare(value.term().apply("-", site.number(complement ? first + span + 1 : first)));
    Term room = site.number(complement ? ~span - 1 : span).apply("-", offset);
    Term flip = site.code().invariant(site.kernel().number(complement ? 0 : 1).cast(int.class));
    Term outside = Condition.isNegative(offset.apply("|", room)).asBit();
    return Condition.ofBit(outside.apply("^", flip)).and(value.isNull().not());
  }

  /** The test as one comparison to branch on. It takes no notice of nulls. */
  Condition asComparison(Site site, SqlValue value) {
    return Condition.of(
        value
            .term()
            .apply("-", site.number(first + Long.MIN_VALUE))
            .isAtMost(site.number(span + Long.MIN_VALUE)));
  }
}
