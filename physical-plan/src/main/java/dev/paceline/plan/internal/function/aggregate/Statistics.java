package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.plan.internal.function.math.Reals;
import dev.paceline.plan.internal.function.operator.ArithmeticOperators;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The aggregates that describe a distribution. */
public final class Statistics {
  private Statistics() {}

  @SqlFunction(value = "var_samp variance(x DOUBLE) -> DOUBLE", doc = "The sample variance.")
  @SqlFunction(value = "var_pop(x DOUBLE) -> DOUBLE", doc = "The population variance.")
  @SqlFunction(
      value = "stddev_samp stddev(x DOUBLE) -> DOUBLE",
      doc = "The sample standard deviation.")
  @SqlFunction(value = "stddev_pop(x DOUBLE) -> DOUBLE", doc = "The population standard deviation.")
  @SqlFunction(value = "sem(x DOUBLE) -> DOUBLE", doc = "The standard error of the mean.")
  @SqlFunction(value = "covar_samp(y DOUBLE, x DOUBLE) -> DOUBLE", doc = "The sample covariance.")
  @SqlFunction(
      value = "covar_pop(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The population covariance.")
  @SqlFunction(value = "corr(y DOUBLE, x DOUBLE) -> DOUBLE", doc = "Pearson's correlation.")
  @SqlFunction(
      value = "regr_slope(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The slope of the least-squares line.")
  @SqlFunction(
      value = "regr_intercept(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The least-squares line's y where x is 0.")
  @SqlFunction(
      value = "regr_r2(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The square of the correlation.")
  @SqlFunction(
      value = "regr_avgx(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The mean x of complete pairs.")
  @SqlFunction(
      value = "regr_avgy(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The mean y of complete pairs.")
  @SqlFunction(
      value = "regr_sxx(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The sum of x's squared deviations.")
  @SqlFunction(
      value = "regr_syy(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The sum of y's squared deviations.")
  @SqlFunction(
      value = "regr_sxy(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The sum of the products of deviations.")
  public static AggregateFormula moments(String name, List<Expression> variables) {
    Moments function = new Moments(Moments.Statistic.valueOf(name.toUpperCase(Locale.ROOT)));
    return AggregateFormula.of(AggregateCall.of(function, variables.toArray(Expression[]::new)));
  }

  @SqlFunction(
      value = "regr_count(y DOUBLE, x DOUBLE) -> BIGINT",
      doc = "The number of complete pairs.")
  public static AggregateFormula pairs(List<Expression> variables) {
    return GeneralAggregates.count(variables);
  }

  @SqlFunction(value = "skewness(x DOUBLE) -> DOUBLE", doc = "The sample skewness.")
  @SqlFunction(value = "kurtosis(x DOUBLE) -> DOUBLE", doc = "The sample excess kurtosis.")
  public static AggregateFormula shape(String name, Expression value) {
    return AggregateFormula.of(AggregateCall.of(new HigherMoments(name.equals("skewness")), value));
  }

  @SqlFunction(value = "geomean geometric_mean(x DOUBLE) -> DOUBLE", doc = "The geometric mean.")
  public static AggregateFormula geometricMean(Expression value) {
    AggregateFormula mean =
        Total.average(Invocations.call("ln", Reals.class, "ln", DataType.DOUBLE, value));
    return new AggregateFormula(
        mean.calls(), Reals.ofJava("exp", List.of(mean.result())), mean.nullIfZero());
  }

  @SqlFunction(
      value = "weighted_avg wavg(x DOUBLE, weight DOUBLE) -> DOUBLE",
      doc = "The weighted mean of the rows where neither is NULL.")
  public static AggregateFormula weightedMean(String name, Expression value, Expression weight) {
    Expression weighted = ArithmeticOperators.multiply(value, weight);
    Expression counted = Case.of(new IsNull(value), Literal.nullOf(DataType.DOUBLE), weight);
    List<AggregateCall> calls = List.of(Count.of(weighted), Total.of(weighted), Total.of(counted));
    Expression[] results = new Expression[calls.size()];
    Arrays.setAll(results, index -> AggregateFormula.resultOf(calls.get(index), index));
    return new AggregateFormula(
        calls,
        Invocations.call(name, Statistics.class, "ratio", DataType.DOUBLE, results),
        Optional.empty());
  }

  public static @Nullable Double ratio(long count, double total, double weights) {
    return count == 0 ? null : total / weights;
  }

  @SqlFunction(
      value = "median(x ANY) -> DOUBLE or as x",
      doc = "The middle value, as quantile_cont gives it, or for text as quantile_disc does.")
  public static AggregateFormula median(String name, Expression value) {
    return continuous(name, value, Literal.of(0.5));
  }

  @SqlFunction(
      value = "quantile_cont percentile_cont(x ANY, fraction DOUBLE) -> DOUBLE or as x",
      doc =
          "The quantile for a constant fraction, interpolated between values. Numbers give DOUBLE"
              + " and dates TIMESTAMP. A negative fraction counts from the largest value.")
  public static AggregateFormula continuous(String name, Expression value, Expression fraction) {
    DataType type = value.type();
    if (type.isNumeric()) {
      return quantile(name, Quantile.Blend.FLOATING, Casts.cast(value, DataType.DOUBLE), fraction);
    }
    if (type.equals(MixedInterval.TYPE) || type.equals(DataType.INTERVAL_MONTHS)) {
      AggregateFormula length =
          continuous(name, Casts.cast(value, DataType.INTERVAL_MICROS), fraction);
      Expression result =
          Invocations.call(
              "interval", MixedInterval.class, "ofLength", MixedInterval.TYPE, length.result());
      return new AggregateFormula(length.calls(), result, length.nullIfZero());
    }
    if (Coercions.isMoment(type)
        || type.equals(DataType.INTERVAL_MICROS)
        || type.equals(DataType.TIME)) {
      DataType inMicros = Coercions.isMoment(type) ? DataType.TIMESTAMP : type;
      return quantile(name, Quantile.Blend.WHOLE, Casts.cast(value, inMicros), fraction);
    }
    return discrete(name, value, fraction);
  }

  @SqlFunction(
      value =
          "quantile_disc quantile percentile_disc approx_quantile(x ANY, fraction DOUBLE) -> as x",
      doc = "The first value that has at least a constant fraction of the values at or below it.")
  public static AggregateFormula discrete(String name, Expression value, Expression fraction) {
    return quantile(name, Quantile.Blend.NONE, value, fraction);
  }

  @SqlFunction(value = "mad(x DOUBLE) -> DOUBLE", doc = "The median distance from the median.")
  public static AggregateFormula deviation(String name, Expression value) {
    return quantile(name, Quantile.Blend.DEVIATION, value, Literal.of(0.5));
  }

  private static AggregateFormula quantile(
      String name, Quantile.Blend blend, Expression value, Expression fraction) {
    Object constant = Invocations.constant(fraction, "The fraction of " + name).value();
    if (!(constant instanceof Double share && Math.abs(share) <= 1)) {
      throw Failures.invalid(
          "The fraction of %s must be from 0 to 1, as in 0.95, but is %s."
              .formatted(name, constant));
    }
    Expression encoded = Sortable.encode(value);
    boolean descending = Double.compare(share, 0.0) < 0; // As -0.0 is too.
    Quantile function = new Quantile(name, blend, Math.abs(share), descending, encoded.type());
    return Sortable.decoded(AggregateCall.of(function, encoded), value.type());
  }

  @SqlFunction(
      value = "mode(x ANY) -> as x",
      doc = "The most frequent value; of several, the first.")
  public static AggregateFormula mode(Expression value) {
    Expression encoded = Sortable.encodeAsKey(value);
    return Sortable.decoded(
        AggregateCall.of(new Frequency(true, encoded.type()), encoded), value.type());
  }

  @SqlFunction(value = "entropy(x ANY) -> DOUBLE", doc = "The entropy of the values in bits.")
  public static AggregateFormula entropy(Expression value) {
    Expression encoded = Sortable.encodeAsKey(value);
    AggregateFormula bits =
        Sortable.decoded(
            AggregateCall.of(new Frequency(false, encoded.type()), encoded), DataType.DOUBLE);
    return new AggregateFormula(
        bits.calls(), new Coalesce(List.of(bits.result(), Literal.of(0.0))), Optional.empty());
  }

  @SqlFunction(
      value = "approx_count_distinct(x ANY) -> BIGINT",
      doc =
          "The number of distinct values: exact up to 64, and beyond that with a standard error of 1.6%.")
  public static AggregateFormula distinctEstimate(Expression value) {
    return AggregateFormula.of(
        AggregateCall.of(new DistinctEstimate(), Sortable.encodeAsKey(value)));
  }
}
