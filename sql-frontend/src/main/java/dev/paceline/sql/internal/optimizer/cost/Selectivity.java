package dev.paceline.sql.internal.optimizer.cost;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.sql.internal.optimizer.algebra.Connectives;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The fraction of rows that meet a condition, taking values to be uniform and independent. */
public final class Selectivity {
  /** For a condition that statistics say nothing about. */
  private static final double UNKNOWN = 0.25;

  /** A sample is believed over uniform values only if they differ by more than this factor. */
  private static final double SKEW = 2;

  private Selectivity() {}

  public static double of(Expression condition, Estimate input) {
    if (condition instanceof Literal) {
      return condition.equals(Literal.TRUE) ? 1 : 0;
    }
    if (condition instanceof Not not) {
      return 1 - of(not.operand(), input);
    }
    if (condition instanceof IsNull test) {
      return test.operand() instanceof ColumnRef
          ? input.of(test.operand()).nullFraction()
          : UNKNOWN;
    }
    if (condition instanceof Logical logical) {
      boolean and = logical.operator() == Logical.Operator.AND;
      double product = 1;
      for (Expression operand : logical.operands()) {
        product *= and ? of(operand, input) : 1 - of(operand, input);
      }
      return and ? product : 1 - product;
    }
    if (condition instanceof InList list) {
      ColumnEstimate values = input.of(list.operand());
      return (1 - values.nullFraction()) * Math.min(1, list.items().size() / values.distinct());
    }
    return condition instanceof Comparison comparison ? of(comparison, input) : UNKNOWN;
  }

  private static double of(Comparison comparison, Estimate input) {
    ColumnEstimate left = input.of(comparison.left());
    return switch (comparison.operator()) {
      case EQUAL, NOT_DISTINCT -> left.equalFraction(input.of(comparison.right()));
      case NOT_EQUAL -> 1 - Math.min(0.5, left.equalFraction(input.of(comparison.right())));
      default ->
          bounded(comparison, left)
              .map(kept -> (1 - left.nullFraction()) * kept.domain() / left.domain())
              .orElse(UNKNOWN);
    };
  }

  /** Whether statistics can judge the condition: it tests a bare column against constants. */
  static boolean isKnown(Expression condition, Estimate input) {
    Expression test = condition instanceof Not not ? not.operand() : condition;
    if (test.operands().isEmpty() || !(test.operands().get(0) instanceof ColumnRef column)) {
      return false;
    }
    return test instanceof IsNull
        || !Connectives.itemsOf(test).isEmpty()
        || (test instanceof Comparison comparison
            && bounded(comparison, input.of(column)).isPresent());
  }

  /** What is left of a column by a condition on it alone, if it bounds or lists the values. */
  static Optional<ColumnEstimate> narrowed(Expression condition, ColumnEstimate column) {
    int items = Connectives.itemsOf(condition).size();
    if (items > 0) {
      return Optional.of(
          new ColumnEstimate(
              Math.min(items, column.distinct()),
              0,
              column.tableRows(),
              0,
              column.low(),
              column.high(),
              column.bytes()));
    }
    return condition instanceof Comparison comparison
        ? bounded(comparison, column)
        : Optional.empty();
  }

  /** Corrects the fraction for a bound on a column by a sample, where the values are skewed. */
  static double ofBound(Expression bound, ColumnEstimate column, double[] sample, double uniform) {
    double before = countWithin(column, sample);
    double after = countWithin(narrowed(bound, column).orElseThrow(), sample);
    if (after == 0) {
      return Math.min(uniform, 1 / Math.max(1, before));
    }
    double sampled = (1 - column.nullFraction()) * after / before;
    return sampled > SKEW * uniform || uniform > SKEW * sampled ? sampled : uniform;
  }

  private static double countWithin(ColumnEstimate column, double[] sample) {
    return (double)
        Arrays.stream(sample)
            .filter(value -> value >= column.low() && value <= column.high())
            .count();
  }

  private static Optional<ColumnEstimate> bounded(Comparison comparison, ColumnEstimate column) {
    if (!(comparison.right() instanceof Literal literal) || literal.value() == null) {
      return Optional.empty();
    }
    double bound = ColumnEstimate.position(literal.type(), literal.value());
    double width = column.high() - column.low();
    if (!Double.isFinite(bound) || !Double.isFinite(width)) {
      return Optional.empty();
    }
    // Each value stands for the stretch up to the next one, so that few values count fairly.
    double step = width > 0 ? width / Math.max(1, column.domain() - 1) : 1;
    double low = column.low();
    double high = column.high();
    switch (comparison.operator()) {
      case LESS -> high = Math.min(high, bound - step);
      case LESS_OR_EQUAL -> high = Math.min(high, bound);
      case GREATER -> low = Math.max(low, bound + step);
      case GREATER_OR_EQUAL -> low = Math.max(low, bound);
      case EQUAL, NOT_EQUAL, NOT_DISTINCT -> {
        return Optional.empty();
      }
    }
    return Optional.of(column.narrowed(Math.max(0, high - low + step) / (width + step), low, high));
  }

  /**
   * How many times more pairs match on several keys than if the keys were independent. Between two
   * tables they are usually one composite key, with as many values as the smaller table has rows.
   */
  public static double compositeKeyFactor(List<ColumnEstimate> left, List<ColumnEstimate> right) {
    double product = 1;
    double combinations = 1;
    for (int i = 0; i < left.size(); i++) {
      double domain = left.get(i).sharedDomain(right.get(i));
      double smallerTable = Math.min(left.get(i).tableRows(), right.get(i).tableRows());
      product *= domain;
      combinations = Math.max(combinations, Math.max(domain, smallerTable));
    }
    return Math.max(1, Math.min(product / combinations, Double.MAX_VALUE));
  }

  /** The fraction of one column's rows whose value occurs in another. */
  public static double containedFraction(ColumnEstimate column, ColumnEstimate other) {
    return (1 - column.nullFraction()) * other.distinct() / column.sharedDomain(other);
  }
}
