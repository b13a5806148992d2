package dev.paceline.plan.internal.function.operator;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_DAY;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Arithmetic.Operator;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.plan.internal.function.cast.Span;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;

/** What the arithmetic operators mean for dates, times and intervals. */
public final class TemporalOperators {
  private TemporalOperators() {}

  static boolean applyTo(Expression left, Expression right) {
    return isTemporal(left.type()) || isTemporal(right.type());
  }

  private static boolean isTemporal(DataType type) {
    return isPoint(type) || Coercions.isInterval(type);
  }

  private static boolean isPoint(DataType type) {
    return Coercions.isMoment(type) || type.equals(DataType.TIME);
  }

  /** Adds or subtracts. */
  public static Expression sum(Operator operator, Expression left, Expression right) {
    boolean adds = operator == Operator.ADD;
    DataType a = left.type();
    DataType b = right.type();
    if (adds && !Coercions.isMoment(a) && (Coercions.isMoment(b) || (isPoint(b) && !isPoint(a)))) {
      return sum(operator, right, left);
    }
    if (Coercions.isUntyped(left) || Coercions.isQuoted(left)) {
      return sum(operator, Casts.cast(left, isPoint(b) ? b : DataType.TIMESTAMP), right);
    }
    if (Coercions.isUntyped(right) || Coercions.isQuoted(right)) {
      return sumWithUntyped(operator, left, right);
    }
    if (a.equals(DataType.DATE) && Coercions.isWhole(b)) {
      return new Arithmetic(operator, left, b.isInteger() ? right : bigint(right), a);
    }
    if (isPoint(a) && Coercions.isInterval(b)) {
      return shift(left, right, adds ? 1 : -1);
    }
    if (adds && a.equals(DataType.DATE) && b.equals(DataType.TIME)) {
      return new Arithmetic(operator, timestamp(left), right, DataType.TIMESTAMP);
    }
    if (Coercions.isInterval(a) && Coercions.isInterval(b)) {
      return (a.equals(b) && !a.equals(MixedInterval.TYPE))
          ? new Arithmetic(operator, left, right, a)
          : MixedInterval.of(
              sum(operator, MixedInterval.months(left), MixedInterval.months(right)),
              sum(operator, MixedInterval.micros(left), MixedInterval.micros(right)));
    }
    if (!adds && isPoint(a) && a.equals(b)) {
      return new Arithmetic(
          operator,
          left,
          right,
          a.equals(DataType.DATE) ? DataType.BIGINT : DataType.INTERVAL_MICROS);
    }
    if (!adds && Coercions.isMoment(a) && Coercions.isMoment(b)) {
      return sum(operator, timestamp(left), timestamp(right));
    }
    throw ArithmeticOperators.cannotApply(operator.symbol(), left, right);
  }

  /** Quoted text after a minus may be another point in time; otherwise it is an interval. */
  private static Expression sumWithUntyped(Operator operator, Expression left, Expression right) {
    DataType type = left.type();
    if (!isPoint(type)) {
      return sum(operator, left, Casts.cast(right, type));
    }
    if (right instanceof Literal literal && literal.value() instanceof String text) {
      if (operator == Operator.SUBTRACT && Casts.cast(right, type) instanceof Literal point) {
        return sum(operator, left, point);
      }
      Span span = Span.of(Text.of(text));
      Expression months =
          sum(operator, left, Invocations.literal(DataType.INTERVAL_MONTHS, span.months()));
      return sum(operator, months, Invocations.literal(DataType.INTERVAL_MICROS, span.micros()));
    }
    boolean days = type.equals(DataType.DATE) && Coercions.isUntyped(right);
    return sum(
        operator, left, Casts.cast(right, days ? DataType.BIGINT : DataType.INTERVAL_MICROS));
  }

  private static Expression shift(Expression point, Expression interval, long sign) {
    if (interval.type().equals(MixedInterval.TYPE)) {
      return shift(
          shift(point, MixedInterval.months(interval), sign), MixedInterval.micros(interval), sign);
    }
    boolean months = interval.type().equals(DataType.INTERVAL_MONTHS);
    String symbol = sign > 0 ? "+" : "-";
    if (point.type().equals(DataType.TIME)) {
      return Invocations.call(
          symbol,
          TemporalOperators.class,
          "shiftTime",
          DataType.TIME,
          point,
          interval,
          Literal.of(months ? 0 : sign));
    }
    return Invocations.call(
        symbol,
        sign > 0 ? Civil.class : TemporalOperators.class,
        (sign > 0 ? "plus" : "minus") + (months ? "Months" : "Micros"),
        DataType.TIMESTAMP,
        timestamp(point),
        interval);
  }

  public static long shiftTime(long time, long micros, long sign) {
    return Math.floorMod(time + sign * (micros % MICROS_PER_DAY), MICROS_PER_DAY);
  }

  public static long minusMonths(long timestamp, long months) {
    return Civil.plusMonths(timestamp, -months);
  }

  public static long minusMicros(long timestamp, long micros) {
    return Civil.checked(Numerics.subtract(timestamp, micros, DataType.TIMESTAMP));
  }

  /** Multiplies an interval, on either side, by a number. */
  public static Expression product(Expression left, Expression right) {
    boolean intervalFirst = Coercions.isInterval(left.type());
    Expression interval = intervalFirst ? left : right;
    Expression factor = intervalFirst ? right : left;
    if (!Coercions.isInterval(interval.type()) || !mayBeNumber(factor)) {
      throw ArithmeticOperators.cannotApply("*", left, right);
    }
    DataType type = interval.type();
    if (type.equals(MixedInterval.TYPE)) {
      return Invocations.call("*", MixedInterval.class, "times", type, interval, floating(factor));
    }
    return Coercions.isWhole(factor.type()) || Coercions.isUntyped(factor)
        ? Invocations.typedCall(
            "*", TemporalOperators.class, "timesWhole", type, interval, bigint(factor))
        : Invocations.typedCall(
            "*", TemporalOperators.class, "times", type, interval, floating(factor));
  }

  static Expression quotient(Expression left, Expression right) {
    if (Coercions.isInterval(left.type()) && Coercions.isInterval(right.type())) {
      List<Expression> both = Coercions.comparable("/", List.of(left, right));
      return ArithmeticOperators.divide(
          Casts.relabel(both.get(0), DataType.BIGINT), Casts.relabel(both.get(1), DataType.BIGINT));
    }
    if (!Coercions.isInterval(left.type()) || !mayBeNumber(right)) {
      throw ArithmeticOperators.cannotApply("/", left, right);
    }
    if (!left.type().equals(DataType.INTERVAL_MICROS)) {
      Expression share =
          Invocations.call(
              "/",
              Division.class,
              "checkedQuotient",
              DataType.DOUBLE,
              Literal.of(1.0),
              floating(right));
      return product(Casts.cast(left, MixedInterval.TYPE), share);
    }
    return Invocations.typedCall(
        "/", TemporalOperators.class, "over", left.type(), left, floating(right));
  }

  public static long timesWhole(long interval, long factor, @Bound DataType type) {
    return Numerics.within(Int128.product(interval, factor), type).low();
  }

  public static long times(long interval, double factor, @Bound DataType type) {
    return fitted(interval * factor, type);
  }

  public static long over(long interval, double divisor, @Bound DataType type) {
    return fitted(Division.checkedQuotient((double) interval, divisor), type);
  }

  private static long fitted(double exact, DataType type) {
    double whole = Math.rint(exact);
    if (!(Math.abs(whole) < (double) Numerics.max(type))) {
      throw Failures.outOfRange("scaling an interval", type);
    }
    if (type.equals(DataType.INTERVAL_MONTHS) && Math.abs(whole - exact) > 1e-9) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "Months can be multiplied only to whole months. Divide them instead, or multiply INTERVAL '30 days'.");
    }
    return (long) whole;
  }

  private static boolean mayBeNumber(Expression value) {
    return value.type().isNumeric() || Coercions.isUntyped(value) || Coercions.isQuoted(value);
  }

  private static Expression timestamp(Expression moment) {
    return Casts.cast(moment, DataType.TIMESTAMP);
  }

  private static Expression bigint(Expression number) {
    return Casts.cast(number, DataType.BIGINT);
  }

  private static Expression floating(Expression number) {
    return Casts.cast(number, DataType.DOUBLE);
  }
}
