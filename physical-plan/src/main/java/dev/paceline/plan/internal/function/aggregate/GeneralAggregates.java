package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The aggregates that count, add up or pick a value. */
public final class GeneralAggregates {
  private static final Literal NO_KEY = Literal.of(0);

  private GeneralAggregates() {}

  @SqlFunction(value = "count count_star() -> BIGINT", doc = "`count(*)`: the number of rows.")
  @SqlFunction(value = "count(x ANY...) -> BIGINT", doc = "The number of rows where x is not NULL.")
  public static AggregateFormula count(List<Expression> values) {
    return AggregateFormula.of(Count.of(values.toArray(Expression[]::new)));
  }

  @SqlFunction(
      value = "sum(x NUMBER) -> DECIMAL or DOUBLE",
      doc = "The total, exact to 38 digits unless x is floating.")
  @SqlFunction(value = "sum(x INTERVAL) -> as x", doc = "The total.")
  public static AggregateFormula sum(Expression value) {
    return value.type().equals(MixedInterval.TYPE) ? ofParts(value, false) : Total.sum(value);
  }

  /** The total or the mean of intervals, whose months stay months. */
  private static AggregateFormula ofParts(Expression interval, boolean mean) {
    Expression monthCount = Casts.relabel(MixedInterval.months(interval), DataType.BIGINT);
    List<AggregateCall> calls =
        List.of(
            Total.of(monthCount),
            Total.of(Casts.relabel(MixedInterval.micros(interval), DataType.BIGINT)),
            Count.of(interval));
    Expression result =
        Invocations.call(
            "interval",
            MixedInterval.class,
            "mean",
            MixedInterval.TYPE,
            Casts.cast(AggregateFormula.resultOf(calls.get(0), 0), DataType.BIGINT),
            AggregateFormula.resultOf(calls.get(1), 1),
            mean ? AggregateFormula.resultOf(calls.get(2), 2) : Literal.of(1));
    return new AggregateFormula(calls, result, Optional.of(calls.get(2)));
  }

  @SqlFunction(
      value = "count_if countif sum(condition BOOLEAN) -> DECIMAL",
      doc = "The number of rows where the condition is true.")
  public static AggregateFormula countIf(Expression condition) {
    return Total.sum(Casts.cast(condition, DataType.TINYINT));
  }

  @SqlFunction(value = "avg mean(x NUMBER) -> DOUBLE", doc = "The mean.")
  public static AggregateFormula average(Expression value) {
    return Total.average(value);
  }

  @SqlFunction(value = "avg mean(x TIMESTAMP) -> TIMESTAMP", doc = "The mean point in time.")
  @SqlFunction(value = "avg mean(x TIME) -> TIME", doc = "The mean time of day.")
  @SqlFunction(value = "avg mean(x INTERVAL) -> INTERVAL", doc = "The mean length.")
  public static AggregateFormula averageTime(Expression value) {
    DataType type = value.type();
    if (type.equals(MixedInterval.TYPE) || type.equals(DataType.INTERVAL_MONTHS)) {
      return ofParts(value, true);
    }
    Expression micros = Casts.relabel(value, DataType.BIGINT);
    AggregateCall total = Total.of(micros);
    AggregateCall count = Count.of(micros);
    Expression mean =
        Invocations.call(
            "/",
            GeneralAggregates.class,
            Coercions.isInterval(type) ? "truncatedMean" : "roundedMean",
            type,
            AggregateFormula.resultOf(total, 0),
            AggregateFormula.resultOf(count, 1));
    return new AggregateFormula(List.of(total, count), mean, Optional.of(count));
  }

  public static long truncatedMean(BigDecimal total, BigDecimal count) {
    return total.divide(count, RoundingMode.DOWN).longValue();
  }

  public static long roundedMean(BigDecimal total, BigDecimal count) {
    return total.divide(count, RoundingMode.HALF_DOWN).longValue();
  }

  @SqlFunction(value = "min(x ANY) -> as x", doc = "The smallest value.")
  @SqlFunction(value = "bool_and every(x BOOLEAN) -> BOOLEAN", doc = "Whether all are true.")
  public static AggregateFormula min(Expression value) {
    return Extreme.of(false, value);
  }

  @SqlFunction(value = "max(x ANY) -> as x", doc = "The largest value.")
  @SqlFunction(value = "bool_or(x BOOLEAN) -> BOOLEAN", doc = "Whether any is true.")
  public static AggregateFormula max(Expression value) {
    return Extreme.of(true, value);
  }

  @SqlFunction(value = "any_value(x ANY) -> as x", doc = "The first value that is not NULL.")
  @SqlFunction(value = "first arbitrary(x ANY) -> as x", doc = "The first value, even if NULL.")
  public static AggregateFormula first(String name, Expression value) {
    return Pick.of(name, Pick.Row.FIRST, NO_KEY, value, name.equals("any_value"));
  }

  @SqlFunction(value = "last(x ANY) -> as x", doc = "The last value, even if NULL.")
  public static AggregateFormula last(String name, Expression value) {
    return Pick.of(name, Pick.Row.LAST, NO_KEY, value, false);
  }

  @SqlFunction(
      value = "single_value(x ANY) -> as x",
      doc = "The value in the only row. A second row is an error.")
  public static AggregateFormula single(String name, Expression value) {
    Expression typed = Coercions.isUntyped(value) ? Casts.cast(value, DataType.INTEGER) : value;
    return Pick.of(name, Pick.Row.ONLY, NO_KEY, typed, false);
  }

  @SqlFunction(
      value = "arg_min argmin min_by(x ANY, key ANY) -> as x",
      doc = "The x of the row with the smallest key, among rows where neither is NULL.")
  @SqlFunction(value = "arg_min_null(x ANY, key ANY) -> as x", doc = "As arg_min; x may be NULL.")
  public static AggregateFormula argMin(String name, Expression value, Expression key) {
    return Pick.of(name, Pick.Row.LEAST, key, value, name.equals("arg_min"));
  }

  @SqlFunction(
      value = "arg_max argmax max_by(x ANY, key ANY) -> as x",
      doc = "The x of the row with the largest key, among rows where neither is NULL.")
  @SqlFunction(value = "arg_max_null(x ANY, key ANY) -> as x", doc = "As arg_max; x may be NULL.")
  public static AggregateFormula argMax(String name, Expression value, Expression key) {
    return Pick.of(name, Pick.Row.GREATEST, key, value, name.equals("arg_max"));
  }

  @SqlFunction(
      value = "string_agg listagg group_concat(x ANY, separator VARCHAR = ',') -> VARCHAR",
      doc = "The values as one text. Write `string_agg(x, ', ' ORDER BY x)` to fix their order.")
  public static AggregateFormula join(Expression value, Expression separator) {
    return AggregateFormula.of(
        AggregateCall.of(new Joining(), Casts.cast(value, DataType.VARCHAR), separator));
  }

  @SqlFunction(
      value = "array_agg list(x ANY) -> LIST",
      doc = "The values as a list, NULLs included.")
  public static AggregateFormula list(Expression value) {
    DataType type = ListType.of(value.type());
    AggregateCall items = AggregateCall.of(new Joining(), ListType.item(value), Literal.of(""));
    return new AggregateFormula(
        List.of(items), Casts.repack(AggregateFormula.resultOf(items, 0), type), Optional.empty());
  }

  @SqlFunction(value = "product(x DOUBLE) -> DOUBLE", doc = "The values multiplied.")
  @SqlFunction(value = "bit_and(x WHOLE) -> as x", doc = "The bits that are set in every value.")
  @SqlFunction(value = "bit_or(x WHOLE) -> as x", doc = "The bits that are set in any value.")
  @SqlFunction(
      value = "bit_xor(x WHOLE) -> as x",
      doc = "The bits that are set an odd number of times.")
  public static AggregateFormula fold(String name, Expression argument) {
    Expression value =
        argument.type().isDecimal() ? Casts.cast(argument, DataType.BIGINT) : argument;
    Expression encoded = Sortable.encode(value);
    Fold fold = new Fold(Fold.Operation.valueOf(name.toUpperCase(Locale.ROOT)), encoded.type());
    return Sortable.decoded(AggregateCall.of(fold, encoded), value.type());
  }
}
