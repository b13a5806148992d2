package dev.paceline.plan.internal.function.time;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_MINUTE;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Arithmetic.Operator;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.calendar.DatePart;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.plan.internal.function.operator.ArithmeticOperators;
import dev.paceline.plan.internal.function.operator.TemporalOperators;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;

/** Functions that round points in time, and measure between them. */
public final class DateArithmetic {
  /** Buckets line up with Monday, 3 January 2000, or with that month, as in DuckDB. */
  private static final Literal BUCKET_ORIGIN =
      Invocations.literal(DataType.TIMESTAMP, Civil.midnight(Civil.days(2000, 1, 3)));

  private DateArithmetic() {}

  @SqlFunction(
      value = "date_trunc datetrunc(part VARCHAR, x TIMESTAMP) -> TIMESTAMP",
      doc = "The start of the year, quarter, month, week, day, hour or other unit that holds x.")
  public static Expression truncate(String name, Expression part, Expression time) {
    return Parts.dispatch(name, part, known -> truncated(known, time));
  }

  private static Expression truncated(DatePart part, Expression time) {
    DatePart unit = unitOf(part);
    if (unit == DatePart.MICROSECOND) {
      return time;
    }
    String method = "startOf" + part(unit);
    if (unit.isWithinDay()) {
      return Invocations.call(
          "trunc_" + unit, DateArithmetic.class, method, DataType.TIMESTAMP, time);
    }
    Expression date = Casts.cast(time, DataType.DATE);
    if (unit != DatePart.DAY) {
      date =
          unit.months() > 12
              ? Invocations.call(
                  "trunc_" + unit,
                  DateArithmetic.class,
                  "startOfYears",
                  DataType.DATE,
                  date,
                  Literal.of(unit.months() / 12))
              : Invocations.call(
                  "trunc_" + unit, DateArithmetic.class, method, DataType.DATE, date);
    }
    return Casts.cast(date, DataType.TIMESTAMP);
  }

  private static String part(DatePart unit) {
    return unit.name().charAt(0) + unit.toString().substring(1);
  }

  /** The unit in which a part counts. */
  private static DatePart unitOf(DatePart part) {
    return switch (part) {
      case DOW, ISODOW, DOY, JULIAN -> DatePart.DAY;
      case YEARWEEK -> DatePart.WEEK;
      case EPOCH -> DatePart.SECOND;
      case ERA -> throw Failures.invalid("'era' is not a unit of time.");
      default -> part;
    };
  }

  public static long startOfYears(long days, long years) {
    return Civil.dateOf(
        Civil.checked(Civil.midnight(Civil.days(Civil.year(days) / years * years, 1, 1))));
  }

  public static long startOfYear(long days) {
    return Civil.days(Civil.year(days), 1, 1);
  }

  public static long startOfIsoyear(long days) {
    return startOfWeek(days) - 7 * (Civil.isoWeek(days) - 1);
  }

  public static long startOfQuarter(long days) {
    return Civil.days(Civil.year(days), 3 * DateFields.quarter(days) - 2, 1);
  }

  public static long startOfMonth(long days) {
    return days - Civil.day(days) + 1;
  }

  public static long startOfWeek(long days) {
    return days - Civil.isoDayOfWeek(days) + 1;
  }

  public static long startOfHour(long micros) {
    return micros - Math.floorMod(micros, MICROS_PER_HOUR);
  }

  public static long startOfMinute(long micros) {
    return micros - Math.floorMod(micros, MICROS_PER_MINUTE);
  }

  public static long startOfSecond(long micros) {
    return micros - Math.floorMod(micros, MICROS_PER_SECOND);
  }

  public static long startOfMillisecond(long micros) {
    return micros - Math.floorMod(micros, 1000L);
  }

  @SqlFunction(
      value = "date_diff datediff(part VARCHAR, start TIMESTAMP, end TIMESTAMP) -> BIGINT",
      doc = "How many starts of a unit lie after start, up to end. Weeks count as seven days.")
  @SqlFunction(
      value = "date_diff datediff(part VARCHAR, start TIME, end TIME) -> BIGINT",
      doc = "How many starts of an hour or a shorter unit lie after start, up to end.")
  public static Expression difference(
      String name, Expression part, Expression start, Expression end) {
    return Parts.dispatch(
        name,
        part,
        known -> {
          DatePart unit = unitOf(known);
          Expression count =
              new Arithmetic(
                  Operator.SUBTRACT, number(unit, end), number(unit, start), DataType.BIGINT);
          return unit == DatePart.WEEK
              ? ArithmeticOperators.divideWhole(count, Literal.of(7))
              : count;
        });
  }

  /** The running number of the unit that holds a time, or of the day for a week. */
  private static Expression number(DatePart unit, Expression time) {
    if (unit.isWithinDay()) {
      return Invocations.call(
          unit + "_number", DateArithmetic.class, "numberOf" + part(unit), DataType.BIGINT, time);
    }
    if (time.type().equals(DataType.TIME)) {
      throw Parts.lacks(DataType.TIME, unit);
    }
    if (unit == DatePart.YEAR || unit == DatePart.ISOYEAR) {
      return DateFields.field(unit, time);
    }
    Expression date = Casts.cast(time, DataType.DATE);
    if (unit.months() == 0) {
      return date;
    }
    Expression months =
        Invocations.call("month_number", Civil.class, "monthNumber", DataType.BIGINT, date);
    return unit == DatePart.MONTH
        ? months
        : ArithmeticOperators.divideWhole(months, Literal.of(unit.months()));
  }

  // One method for each unit, since dividing by a constant is many times faster.

  public static long numberOfHour(long micros) {
    return Math.floorDiv(micros, MICROS_PER_HOUR);
  }

  public static long numberOfMinute(long micros) {
    return Math.floorDiv(micros, MICROS_PER_MINUTE);
  }

  public static long numberOfSecond(long micros) {
    return Math.floorDiv(micros, MICROS_PER_SECOND);
  }

  public static long numberOfMillisecond(long micros) {
    return Math.floorDiv(micros, 1000L);
  }

  public static long numberOfMicrosecond(long micros) {
    return micros;
  }

  @SqlFunction(
      value = "date_sub datesub(part VARCHAR, start TIMESTAMP, end TIMESTAMP) -> BIGINT",
      doc = "How many whole units have passed from start to end.")
  public static Expression elapsed(String name, Expression part, Expression start, Expression end) {
    return Parts.dispatch(
        name,
        part,
        known -> {
          DatePart unit = known == DatePart.ISOYEAR ? DatePart.YEAR : unitOf(known);
          Expression amount =
              unit.months() > 0
                  ? Invocations.call(
                      name, DateArithmetic.class, "wholeMonths", DataType.BIGINT, start, end)
                  : new Arithmetic(Operator.SUBTRACT, end, start, DataType.BIGINT);
          return ArithmeticOperators.divideWhole(amount, Literal.of(unit.months() + unit.micros()));
        });
  }

  public static long wholeMonths(long start, long end) {
    if (start > end) {
      return -wholeMonths(end, start);
    }
    long months = Civil.monthNumber(Civil.dateOf(end)) - Civil.monthNumber(Civil.dateOf(start));
    return Civil.plusMonths(start, months) > end ? months - 1 : months;
  }

  @SqlFunction(
      value = "date_add(x ANY, amount ANY) -> as x + amount",
      doc = "The same as `x + amount`.")
  public static Expression add(Expression time, Expression amount) {
    return TemporalOperators.sum(Operator.ADD, Parts.temporal("date_add", time), amount);
  }

  @SqlFunction(
      value = "age(end TIMESTAMP, start TIMESTAMP) -> INTERVAL",
      doc = "The years, months, days and time from start to end. `age(start)` counts up to today.")
  public static Expression age(String name, Expression end, Expression start) {
    return Invocations.call(name, DateArithmetic.class, "ageAt", MixedInterval.TYPE, end, start);
  }

  /** Subtracts field by field. Days that are lacking come from the month of the earlier time. */
  public static Text ageAt(long end, long start, @Scratch TextBuffer out) {
    long later = Math.max(end, start);
    long earlier = Math.min(end, start);
    long months = Civil.monthNumber(Civil.dateOf(later)) - Civil.monthNumber(Civil.dateOf(earlier));
    long micros = withinMonth(later) - withinMonth(earlier);
    if (micros < 0) {
      months--;
      micros += Civil.midnight(daysInMonth(earlier));
    }
    return end < start
        ? MixedInterval.pack(-months, -micros, out)
        : MixedInterval.pack(months, micros, out);
  }

  private static long withinMonth(long micros) {
    return micros - Civil.midnight(startOfMonth(Civil.dateOf(micros)));
  }

  @SqlFunction(value = "days_in_month(x TIMESTAMP) -> BIGINT", doc = "The length of the month.")
  public static long daysInMonth(long micros) {
    return Civil.day(lastDay(micros));
  }

  @SqlFunction(value = "last_day(x TIMESTAMP) -> DATE", doc = "The last day of the month.")
  public static long lastDay(long micros) {
    long days = Civil.dateOf(micros);
    return days - Civil.day(days) + Civil.monthLength(Civil.year(days), Civil.month(days));
  }

  @SqlFunction(
      value = "time_bucket(width INTERVAL, x TIMESTAMP) -> TIMESTAMP",
      doc = "The start of the bucket that holds x. Buckets line up with 2000-01-03, or that month.")
  @SqlFunction(
      value = "time_bucket(width INTERVAL, x DATE) -> DATE",
      doc = "The first day of the bucket that holds x, as for a timestamp.")
  public static Expression bucket(String name, Expression width, Expression time) {
    return bucketFrom(name, width, time, BUCKET_ORIGIN);
  }

  @SqlFunction(
      value = "time_bucket date_bin(width INTERVAL, x TIMESTAMP, origin TIMESTAMP) -> TIMESTAMP",
      doc = "The start of the bucket that holds x, among buckets that line up with origin.")
  @SqlFunction(
      value = "time_bucket(width INTERVAL, x DATE, origin DATE) -> DATE",
      doc = "The first day of the bucket that holds x, among buckets that line up with origin.")
  public static Expression bucketFrom(
      String name, Expression width, Expression time, Expression origin) {
    if (width.type().equals(MixedInterval.TYPE)) {
      throw Failures.invalid("The width of a time bucket cannot mix months with days or a time.");
    }
    Expression start =
        Invocations.call(
            name,
            DateArithmetic.class,
            width.type().equals(DataType.INTERVAL_MONTHS) ? "bucketOfMonths" : "bucketOfMicros",
            DataType.TIMESTAMP,
            width,
            Casts.cast(time, DataType.TIMESTAMP),
            Casts.cast(origin, DataType.TIMESTAMP));
    return Casts.cast(start, time.type());
  }

  public static long bucketOfMicros(long width, long micros, long origin) {
    long sinceOrigin = Numerics.subtract(micros, origin, DataType.TIMESTAMP);
    return Civil.plusMicros(micros, -Math.floorMod(sinceOrigin, positive(width)));
  }

  public static long bucketOfMonths(long width, long micros, long origin) {
    long days = Civil.dateOf(micros);
    long sinceOrigin = Civil.monthNumber(days) - Civil.monthNumber(Civil.dateOf(origin));
    return Civil.plusMonths(
        Civil.midnight(startOfMonth(days)), -Math.floorMod(sinceOrigin, positive(width)));
  }

  private static long positive(long width) {
    if (width <= 0) {
      throw Failures.invalid("The width of a time bucket must be more than zero.");
    }
    return width;
  }
}
