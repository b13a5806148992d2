package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.MethodBuilder;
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
  static final int BOUNDS = 5;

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
              ? new Comparison(
                  written.operator().mirrored(),
                  /* left= */ written.right(),
                  /* right= */ written.left())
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

  /**
   * Writes the numbers that the two forms of the test read. The first form tests a range of over
   * half of all longs by its complement.
   */
  void writeBounds(long[] bounds) {
    boolean complement = span < 0;
    bounds[0] = complement ? first + span + 1 : first;
    bounds[1] = complement ? ~span - 1 : span;
    bounds[2] = complement ? 0 : 1;
    bounds[3] = first + Long.MIN_VALUE;
    bounds[4] = span + Long.MIN_VALUE;
  }

  /** The test without a branch. */
  static Condition asBit(Site site, SqlValue value, long[] bounds) {
    MethodBuilder code = site.code();
    Term numbers = site.object(long[].class, bounds);
    Term offset = code.declare(value.term().apply("-", bound(code, numbers, 0)));
    Term room = bound(code, numbers, 1).apply("-", offset);
    Term flip = code.invariant(bound(code, numbers, 2).cast(int.class));
    Term outside = Condition.isNegative(offset.apply("|", room)).asBit();
    return Condition.ofBit(outside.apply("^", flip)).and(value.isNull().not());
  }

  /** The test as one comparison to branch on. It takes no notice of nulls. */
  static Condition asComparison(Site site, SqlValue value, long[] bounds) {
    MethodBuilder code = site.code();
    Term numbers = site.object(long[].class, bounds);
    return Condition.of(
        value.term().apply("-", bound(code, numbers, 3)).isAtMost(bound(code, numbers, 4)));
  }

  private static Term bound(MethodBuilder code, Term bounds, int index) {
    return code.invariant(bounds.element(Term.of(index)));
  }
}
