package dev.paceline.plan.internal.function.time;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_MINUTE;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.operator.TemporalOperators;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.Stream;

/** Functions that make dates, times and intervals, or turn them into counts. */
public final class DateValues {
  /** The time on the machine's wall clock. Lowering fixes it once for each run of a statement. */
  private static final Call NOW =
      new Call(
          "now",
          Invocations.method(DateValues.class, "clock"),
          List.of(),
          List.of(),
          DataType.TIMESTAMP,
          false);

  private DateValues() {}

  public static long clock() {
    return JavaValues.toMicros(LocalDateTime.now(ZoneId.systemDefault()));
  }

  @SqlFunction(
      value =
          "now current_timestamp localtimestamp current_localtimestamp get_current_timestamp() ->"
              + " TIMESTAMP",
      doc = "When the statement started, in the time zone of the engine's machine.")
  public static Expression now() {
    return NOW;
  }

  @SqlFunction(value = "current_date today() -> DATE", doc = "The date of now().")
  public static Expression today() {
    return Casts.cast(NOW, DataType.DATE);
  }

  @SqlFunction(value = "current_time localtime() -> TIME", doc = "The time of day of now().")
  public static Expression timeOfDay() {
    return Casts.cast(NOW, DataType.TIME);
  }

  @SqlFunction(value = "date(x ANY) -> DATE", doc = "The same as `CAST(x AS DATE)`.")
  public static Expression date(Expression value) {
    return Casts.cast(value, DataType.DATE);
  }

  @SqlFunction(
      value = "make_date(year BIGINT, month BIGINT, day BIGINT) -> DATE",
      doc = "The date with these parts.")
  public static long makeDate(long year, long month, long day) {
    if (!Civil.isDate(year, month, day)) {
      throw new QueryException(
          ErrorCode.INVALID_DATETIME,
          "There is no date with year %d, month %d and day %d.".formatted(year, month, day));
    }
    return Civil.days(year, month, day);
  }

  @SqlFunction(
      value = "make_time(hour BIGINT, minute BIGINT, seconds DOUBLE) -> TIME",
      doc = "The time of day with these parts.")
  public static long makeTime(long hour, long minute, double seconds) {
    long micros = Math.round(seconds * MICROS_PER_SECOND);
    boolean validSeconds = seconds >= 0 && micros < MICROS_PER_MINUTE;
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || !validSeconds) {
      throw new QueryException(
          ErrorCode.INVALID_DATETIME,
          "There is no time with hour %d, minute %d and second %s."
              .formatted(hour, minute, seconds));
    }
    return hour * MICROS_PER_HOUR + minute * MICROS_PER_MINUTE + micros;
  }

  @SqlFunction(
      value =
          "make_timestamp(year BIGINT, month BIGINT, day BIGINT, hour BIGINT, minute BIGINT,"
              + " seconds DOUBLE) -> TIMESTAMP",
      doc = "The timestamp with these parts.")
  public static long makeTimestamp(
      long year, long month, long day, long hour, long minute, double seconds) {
    return Civil.midnight(makeDate(year, month, day)) + makeTime(hour, minute, seconds);
  }

  @SqlFunction(
      value = "make_timestamp(microseconds BIGINT) -> TIMESTAMP",
      doc = "The time in UTC that many microseconds after 1970.")
  public static long fromMicros(long micros) {
    return Civil.checked(micros);
  }

  @SqlFunction(
      value = "epoch_ms make_timestamp_ms(milliseconds BIGINT) -> TIMESTAMP",
      doc = "The time in UTC that many milliseconds after 1970.")
  public static long fromMillis(long millis) {
    return Civil.checked(Numerics.multiply(millis, 1000, DataType.TIMESTAMP));
  }

  @SqlFunction(value = "epoch_ms(x TIMESTAMP) -> BIGINT", doc = "Milliseconds since 1970.")
  public static long toMillis(long micros) {
    return Numerics.divideRounding(micros, 1000);
  }

  @SqlFunction(value = "epoch_ms(x INTERVAL) -> BIGINT", doc = "The milliseconds in an interval.")
  public static Expression intervalToMillis(String name, Expression interval) {
    return Invocations.call(
        name,
        DateValues.class,
        "toMillis",
        DataType.BIGINT,
        Casts.cast(interval, DataType.INTERVAL_MICROS));
  }

  @SqlFunction(value = "epoch_ns(x TIMESTAMP) -> BIGINT", doc = "Nanoseconds since 1970.")
  public static long toNanos(long micros) {
    return Numerics.multiply(micros, 1000, DataType.BIGINT);
  }

  @SqlFunction(
      value = "convert_timezone(from VARCHAR, to VARCHAR, x TIMESTAMP) -> TIMESTAMP",
      doc =
          "What clocks in one zone show when those in another show x; also `x AT TIME ZONE from AT TIME ZONE to`.")
  public static long inZone(Zone from, Zone to, long micros) {
    // As in PostgreSQL, a time that occurs twice is the later one.
    ZonedDateTime moment =
        JavaValues.toDateTime(micros).atZone(from.id()).withLaterOffsetAtOverlap();
    return Civil.checked(
        JavaValues.toMicros(moment.withZoneSameInstant(to.id()).toLocalDateTime()));
  }

  /**
   * A zone by its name in any case. Bare offsets are refused, as databases differ on their sign.
   */
  public record Zone(ZoneId id) {
    public static Zone of(Text text) {
      String name = text.toString();
      return Stream.concat(
              ZoneId.getAvailableZoneIds().stream(),
              Stream.of("EST", "MST", "HST", ZoneId.systemDefault().getId()))
          .filter(name::equalsIgnoreCase)
          .findFirst()
          .map(found -> new Zone(ZoneId.of(found, ZoneId.SHORT_IDS)))
          .orElseThrow(
              () ->
                  Failures.invalid(
                      "There is no time zone %s. Give a name such as 'UTC' or 'Europe/Paris'."
                          .formatted(Failures.quote(text))));
    }
  }

  @SqlFunction(value = "epoch_us(x TIMESTAMP) -> BIGINT", doc = "Microseconds since 1970.")
  public static Expression toMicros(Expression time) {
    return Casts.relabel(time, DataType.BIGINT);
  }

  @SqlFunction(
      value = "to_years(n DOUBLE) -> INTERVAL",
      doc = "An interval; also `INTERVAL (n) YEAR`, and so for the other units.")
  @SqlFunction(value = "to_quarters(n DOUBLE) -> INTERVAL", doc = "An interval of quarters.")
  @SqlFunction(value = "to_months(n DOUBLE) -> INTERVAL", doc = "An interval of months.")
  @SqlFunction(value = "to_weeks(n DOUBLE) -> INTERVAL", doc = "An interval of weeks.")
  @SqlFunction(value = "to_days(n DOUBLE) -> INTERVAL", doc = "An interval of days.")
  @SqlFunction(value = "to_hours(n DOUBLE) -> INTERVAL", doc = "An interval of hours.")
  @SqlFunction(value = "to_minutes(n DOUBLE) -> INTERVAL", doc = "An interval of minutes.")
  @SqlFunction(value = "to_seconds(n DOUBLE) -> INTERVAL", doc = "An interval of seconds.")
  @SqlFunction(
      value = "to_milliseconds(n DOUBLE) -> INTERVAL",
      doc = "An interval of milliseconds.")
  @SqlFunction(
      value = "to_microseconds(n BIGINT) -> INTERVAL",
      doc = "An interval of microseconds.")
  public static Expression interval(String name, Expression amount) {
    return TemporalOperators.product(Casts.interval("1 " + name.substring("to_".length())), amount);
  }
}
