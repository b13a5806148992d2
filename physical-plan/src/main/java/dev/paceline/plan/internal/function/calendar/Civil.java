package dev.paceline.plan.internal.function.calendar;

import static dev.paceline.columnar.internal.CalendarLimits.MAX_MICROS;
import static dev.paceline.columnar.internal.CalendarLimits.MAX_YEAR;
import static dev.paceline.columnar.internal.CalendarLimits.MIN_MICROS;
import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_DAY;
import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.runtime.Numerics;
import java.util.List;

/**
 * Converts between days since 1970 and the proleptic Gregorian calendar.
 *
 * <p>It does what LocalDate does in a few multiplications and with no object, by counting years
 * from March so that the leap day comes last (the method of Neri and Schneider).
 */
public final class Civil {
  public static final long MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
  public static final long MICROS_PER_HOUR = 60 * MICROS_PER_MINUTE;

  /** How long a month counts for where an interval has no date to start from. */
  public static final long MICROS_PER_MONTH = 30 * MICROS_PER_DAY;

  public static final List<String> MONTH_NAMES =
      List.of(
          "January",
          "February",
          "March",
          "April",
          "May",
          "June",
          "July",
          "August",
          "September",
          "October",
          "November",
          "December");

  /** From Sunday, as {@link #dayOfWeek} counts. */
  public static final List<String> DAY_NAMES =
      List.of("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday");

  private static final int DAYS_PER_400_YEARS = 146_097;
  private static final int DAYS_PER_4_YEARS = 1461;
  private static final int MARCH_TO_JANUARY = 306;

  /** Days from March of the year -400 to 1970, which keeps every count positive. */
  private static final int ORIGIN = 719_468 + DAYS_PER_400_YEARS;

  private Civil() {}

  public static long year(long days) {
    long quarterDays = 4 * (days + ORIGIN) + 3;
    long fromMarch = 100 * centuries(quarterDays) + years(ofCentury(quarterDays)) - 400;
    return fromMarch + ((MARCH_TO_JANUARY - 1 - daysSinceMarch(days)) >>> 63);
  }

  public static long month(long days) {
    long month = monthAndDay(days) >>> 16;
    return month - (12 & ((12 - month) >> 63));
  }

  public static long day(long days) {
    return (((monthAndDay(days) & 0xFFFF) * 62_690) >>> 27) + 1; // Divides by 2141.
  }

  /** Divides by 146,097. Spelt out, a division skips the correction for negative numbers. */
  private static long centuries(long quarterDays) {
    return (quarterDays * 963_315_389) >>> 47;
  }

  private static long ofCentury(long quarterDays) {
    return (quarterDays - DAYS_PER_400_YEARS * centuries(quarterDays)) | 3;
  }

  /** Divides by 1461. */
  private static long years(long quarterDaysOfCentury) {
    return (quarterDaysOfCentury * 2_939_745) >>> 32;
  }

  private static long daysSinceMarch(long days) {
    long quarterDays = ofCentury(4 * (days + ORIGIN) + 3);
    return (quarterDays - DAYS_PER_4_YEARS * years(quarterDays)) >>> 2;
  }

  /** The month, from 3 to 14, above a 16-bit fraction of it: 2141 / 65536 is near 5 / 153. */
  private static long monthAndDay(long days) {
    return 2141 * daysSinceMarch(days) + 197_913;
  }

  /** Days since 1970. The day may run past the end of its month. */
  public static long days(long year, long month, long day) {
    long fromMarch = year + 400 - (month <= 2 ? 1 : 0);
    long centuries = fromMarch / 100;
    long daysBeforeMonth = (979 * (month <= 2 ? month + 12 : month) - 2919) >> 5;
    long daysBeforeYear = ((DAYS_PER_4_YEARS * fromMarch) >> 2) - centuries + (centuries >> 2);
    return daysBeforeYear + daysBeforeMonth + day - 1 - ORIGIN;
  }

  public static boolean isDate(long year, long month, long day) {
    return year >= 1
        && year <= MAX_YEAR
        && month >= 1
        && month <= 12
        && day >= 1
        && day <= monthLength(year, month);
  }

  public static long monthLength(long year, long month) {
    if (month != 2) {
      return 30 + ((month + (month >> 3)) & 1);
    }
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
  }

  /** From 0 for Sunday. */
  public static long dayOfWeek(long days) {
    return isoDayOfWeek(days + 1) - 1;
  }

  /** From 1 for Monday. */
  public static long isoDayOfWeek(long days) {
    return ((int) days + ORIGIN + 2) % 7 + 1L;
  }

  public static String dayName(long days) {
    return DAY_NAMES.get((int) dayOfWeek(days));
  }

  public static String monthName(long days) {
    return MONTH_NAMES.get((int) month(days) - 1);
  }

  public static long dayOfYear(long days) {
    return days - days(year(days), 1, 0);
  }

  /** An ISO week belongs to the year of its Thursday. */
  public static long isoYear(long days) {
    return year(days - isoDayOfWeek(days) + 4);
  }

  public static long isoWeek(long days) {
    return (dayOfYear(days - isoDayOfWeek(days) + 4) + 6) / 7;
  }

  /** Months since January of the year 0. */
  public static long monthNumber(long days) {
    return 12 * year(days) + month(days) - 1;
  }

  public static long dateOf(long micros) {
    // For a negative count, ~(~x / d) rounds down; the sign mask does that without a branch.
    long sign = micros >> 63;
    return ((micros ^ sign) / MICROS_PER_DAY) ^ sign;
  }

  public static long timeOf(long micros) {
    return micros - midnight(dateOf(micros));
  }

  public static long midnight(long days) {
    return days * MICROS_PER_DAY;
  }

  /** Moves a timestamp by whole months, to the last day of a month that is too short. */
  public static long plusMonths(long micros, long months) {
    long days = dateOf(micros);
    long target = monthNumber(days) + months;
    long year = target / 12;
    long month = target % 12 + 1;
    if (year < 1 || year > MAX_YEAR) {
      throw outOfRange();
    }
    return midnight(days(year, month, Math.min(day(days), monthLength(year, month))))
        + timeOf(micros);
  }

  /** As {@link #plusMonths}, but a result outside the calendar is the least or greatest long. */
  public static long plusMonthsOrBeyond(long micros, long months) {
    long year = (monthNumber(dateOf(micros)) + months) / 12;
    return year < 1
        ? Long.MIN_VALUE
        : year > MAX_YEAR ? Long.MAX_VALUE : plusMonths(micros, months);
  }

  public static long plusMicros(long micros, long more) {
    return checked(Numerics.add(micros, more, DataType.TIMESTAMP));
  }

  /** Refuses a timestamp outside the calendar. */
  public static long checked(long micros) {
    if (micros < MIN_MICROS || micros > MAX_MICROS) {
      throw outOfRange();
    }
    return micros;
  }

  private static QueryException outOfRange() {
    return new QueryException(
        ErrorCode.OUT_OF_RANGE,
        "The result is out of range: dates run from the year 1 to " + MAX_YEAR + ".");
  }
}
