package dev.paceline.plan.internal.function.time;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_DAY;
import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_MINUTE;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.calendar.DatePart;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.plan.internal.function.operator.ArithmeticOperators;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Bound;
import java.util.List;

/** {@code date_part} and its shorthands. Each field is a small method that a kernel can inline. */
public final class DateFields {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long SECONDS_PER_YEAR = 31_557_600;

  private DateFields() {}

  @SqlFunction(
      value = "date_part datepart extract(part VARCHAR, x ANY) -> BIGINT",
      doc =
          "A field of a date, time or interval; also `extract(part FROM x)`. The parts are named as"
              + " the functions year to microsecond, and dow, isodow, doy, isoyear, yearweek, era,"
              + " epoch and julian, of which the last two are DOUBLE.")
  public static Expression datePart(Expression part, Expression value) {
    return Parts.dispatch("date_part", part, known -> field(known, value));
  }

  @SqlFunction(
      value = "millennium(x ANY) -> BIGINT",
      doc = "The millennium; the third began in 2001.")
  @SqlFunction(value = "century(x ANY) -> BIGINT", doc = "The century; the 21st began in 2001.")
  @SqlFunction(value = "decade(x ANY) -> BIGINT", doc = "The year divided by 10.")
  @SqlFunction(value = "year(x ANY) -> BIGINT", doc = "The year.")
  @SqlFunction(value = "quarter(x ANY) -> BIGINT", doc = "The quarter, from 1 to 4.")
  @SqlFunction(value = "month(x ANY) -> BIGINT", doc = "The month, from 1 to 12.")
  @SqlFunction(value = "week weekofyear(x ANY) -> BIGINT", doc = "The ISO week, from 1 to 53.")
  @SqlFunction(value = "day dayofmonth(x ANY) -> BIGINT", doc = "The day of the month.")
  @SqlFunction(value = "hour(x ANY) -> BIGINT", doc = "The hour, from 0 to 23.")
  @SqlFunction(value = "minute(x ANY) -> BIGINT", doc = "The minute.")
  @SqlFunction(value = "second(x ANY) -> BIGINT", doc = "The whole seconds of the minute.")
  @SqlFunction(value = "millisecond(x ANY) -> BIGINT", doc = "The milliseconds of the minute.")
  @SqlFunction(value = "microsecond(x ANY) -> BIGINT", doc = "The microseconds of the minute.")
  @SqlFunction(value = "dayofweek weekday(x ANY) -> BIGINT", doc = "From 0 for Sunday to 6.")
  @SqlFunction(value = "isodow(x ANY) -> BIGINT", doc = "From 1 for Monday to 7.")
  @SqlFunction(value = "dayofyear(x ANY) -> BIGINT", doc = "From 1 to 366.")
  @SqlFunction(value = "isoyear(x ANY) -> BIGINT", doc = "The year that the ISO week belongs to.")
  @SqlFunction(value = "yearweek(x ANY) -> BIGINT", doc = "The ISO year and week, as in 202401.")
  @SqlFunction(value = "era(x ANY) -> BIGINT", doc = "1, as all dates are in the common era.")
  @SqlFunction(
      value = "epoch(x ANY) -> DOUBLE",
      doc = "Seconds since 1970, since midnight, or in an interval.")
  @SqlFunction(value = "julian(x ANY) -> DOUBLE", doc = "The Julian day.")
  public static Expression named(String name, Expression value) {
    return field(DatePart.find(name).orElseThrow(), value);
  }

  static Expression field(DatePart part, Expression argument) {
    Expression value = Parts.temporal(part.toString(), argument);
    if (Coercions.isInterval(value.type())) {
      return intervalField(part, value);
    }
    boolean isTime = value.type().equals(DataType.TIME);
    Expression micros = isTime ? value : Casts.cast(value, DataType.TIMESTAMP);
    if (part == DatePart.EPOCH) {
      return call(part, DateFields.class, "seconds", micros);
    }
    if (part.isWithinDay()) {
      return call(part, DateFields.class, part.toString(), micros);
    }
    if (isTime) {
      throw Parts.lacks(value.type(), part);
    }
    Expression date = Casts.cast(value, DataType.DATE);
    return switch (part) {
      case YEAR, MONTH, DAY -> call(part, Civil.class, part.toString(), date);
      case WEEK -> call(part, Civil.class, "isoWeek", date);
      case DOW -> call(part, Civil.class, "dayOfWeek", date);
      case ISODOW -> call(part, Civil.class, "isoDayOfWeek", date);
      case DOY -> call(part, Civil.class, "dayOfYear", date);
      case ISOYEAR -> call(part, Civil.class, "isoYear", date);
      case JULIAN -> call(part, DateFields.class, "julian", micros);
      default -> call(part, DateFields.class, part.toString(), date);
    };
  }

  private static Expression intervalField(DatePart part, Expression interval) {
    if (interval.type().equals(MixedInterval.TYPE)) {
      Expression ofMonths = intervalField(part, MixedInterval.months(interval));
      Expression ofMicros = intervalField(part, MixedInterval.micros(interval));
      return part == DatePart.EPOCH
          ? ArithmeticOperators.add(ofMonths, ofMicros)
          : part.months() > 0 ? ofMonths : ofMicros;
    }
    boolean inMonths = interval.type().equals(DataType.INTERVAL_MONTHS);
    if (part == DatePart.EPOCH) {
      return call(part, DateFields.class, inMonths ? "secondsInMonths" : "seconds", interval);
    }
    if (!part.isUnit() || part == DatePart.WEEK) {
      throw Parts.lacks(interval.type(), part);
    }
    return Invocations.fold(
        new Call(
            part.toString(),
            Invocations.method(DateFields.class, inMonths ? "ofMonths" : "ofMicros"),
            List.of(interval),
            List.of(part),
            DataType.BIGINT,
            true));
  }

  private static Expression call(DatePart part, Class<?> owner, String method, Expression value) {
    boolean fractional = part == DatePart.EPOCH || part == DatePart.JULIAN;
    return Invocations.call(
        part.toString(), owner, method, fractional ? DataType.DOUBLE : DataType.BIGINT, value);
  }

  public static long ofMonths(long months, @Bound DatePart part) {
    return switch (part) {
      case MONTH -> months % 12;
      case QUARTER -> months % 12 / 3 + 1;
      default -> part.months() == 0 ? 0 : months / part.months();
    };
  }

  public static long ofMicros(long micros, @Bound DatePart part) {
    return switch (part) {
      case DAY -> micros / MICROS_PER_DAY;
      case HOUR -> micros % MICROS_PER_DAY / MICROS_PER_HOUR;
      case MINUTE -> micros % MICROS_PER_HOUR / MICROS_PER_MINUTE;
      case SECOND, MILLISECOND, MICROSECOND -> micros % MICROS_PER_MINUTE / part.micros();
      default -> ofMonths(0, part);
    };
  }

  public static long millennium(long days) {
    return (Civil.year(days) + 999) / 1000;
  }

  public static long century(long days) {
    return (Civil.year(days) + 99) / 100;
  }

  public static long decade(long days) {
    return Civil.year(days) / 10;
  }

  public static long quarter(long days) {
    return (Civil.month(days) + 2) / 3;
  }

  public static long yearweek(long days) {
    return 100 * Civil.isoYear(days) + Civil.isoWeek(days);
  }

  public static long era(long days) {
    return Long.signum(Civil.year(days));
  }

  public static long hour(long micros) {
    return Civil.timeOf(micros) / MICROS_PER_HOUR;
  }

  public static long minute(long micros) {
    return Math.floorMod(micros, MICROS_PER_HOUR) / MICROS_PER_MINUTE;
  }

  public static long second(long micros) {
    return microsecond(micros) / MICROS_PER_SECOND;
  }

  public static long millisecond(long micros) {
    return microsecond(micros) / 1000;
  }

  public static long microsecond(long micros) {
    return Math.floorMod(micros, MICROS_PER_MINUTE);
  }

  public static double seconds(long micros) {
    return (double) micros / MICROS_PER_SECOND;
  }

  /** A year has 365.25 days and each further month 30, as in PostgreSQL. */
  public static double secondsInMonths(long months) {
    return (double) (months / 12 * SECONDS_PER_YEAR)
        + seconds(months % 12 * Civil.MICROS_PER_MONTH);
  }

  public static double julian(long micros) {
    return (double) (Civil.dateOf(micros) + JULIAN_DAY_OF_1970)
        + (double) Civil.timeOf(micros) / MICROS_PER_DAY;
  }
}
