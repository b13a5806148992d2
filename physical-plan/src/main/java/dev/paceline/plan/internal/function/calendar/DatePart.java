package dev.paceline.plan.internal.function.calendar;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_DAY;
import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_MINUTE;

import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Text;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A field or unit of time, as {@code date_part}, {@code date_trunc} and intervals name it. */
public enum DatePart {
  MILLENNIUM(12_000, 0, "millennia millenniums millenium mil mils"),
  CENTURY(1200, 0, "centuries cent c"),
  DECADE(120, 0, "decades dec decs"),
  YEAR(12, 0, "years yr yrs y"),
  QUARTER(3, 0, "quarters"),
  MONTH(1, 0, "months mon mons"),
  WEEK(0, 7 * MICROS_PER_DAY, "weeks weekofyear w"),
  DAY(0, MICROS_PER_DAY, "days dayofmonth d"),
  HOUR(0, MICROS_PER_HOUR, "hours hr hrs h"),
  MINUTE(0, MICROS_PER_MINUTE, "minutes min mins m"),
  SECOND(0, MICROS_PER_SECOND, "seconds sec secs s"),
  MILLISECOND(0, 1000, "milliseconds msec msecs msecond mseconds ms"),
  MICROSECOND(0, 1, "microseconds usec usecs usecond useconds us"),
  DOW(0, 0, "dayofweek weekday"),
  ISODOW(0, 0, ""),
  DOY(0, 0, "dayofyear"),
  ISOYEAR(0, 0, ""),
  YEARWEEK(0, 0, ""),
  ERA(0, 0, ""),
  EPOCH(0, 0, ""),
  JULIAN(0, 0, "jd");

  private static final Map<String, DatePart> BY_NAME = new HashMap<>();

  static {
    for (DatePart part : values()) {
      for (String name : (part + " " + part.aliases).strip().split(" ", -1)) {
        BY_NAME.put(name, part);
      }
    }
  }

  private final long months;
  private final long micros;
  private final String aliases;

  DatePart(long months, long micros, String aliases) {
    this.months = months;
    this.micros = micros;
    this.aliases = aliases;
  }

  public static Optional<DatePart> find(String name) {
    return Optional.ofNullable(BY_NAME.get(name.toLowerCase(Locale.ROOT)));
  }

  public static DatePart of(Text name) {
    return find(name.toString())
        .orElseThrow(
            () ->
                Failures.invalid(
                    "%s is not a part of a date. The parts are %s."
                        .formatted(
                            Failures.quote(name),
                            String.join(
                                ", ", Stream.of(values()).map(DatePart::toString).toList()))));
  }

  /** The unit's length if it is a whole number of months, else zero. */
  public long months() {
    return months;
  }

  /** The unit's length if it is fixed, else zero. */
  public long micros() {
    return micros;
  }

  public boolean isUnit() {
    return months + micros > 0;
  }

  public boolean isWithinDay() {
    return micros > 0 && micros < MICROS_PER_DAY;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
