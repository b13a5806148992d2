package dev.paceline.plan.internal.function.cast;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_DAY;
import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_MINUTE;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.support.Cursor;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;

/** Casts from text to dates and times. As in DuckDB, a zone at the end is read and ignored. */
public final class DateTimeParser {
  private static final long INVALID = Long.MIN_VALUE;

  private DateTimeParser() {}

  public static long toDate(Text text, @Scratch Cursor cursor) {
    long days = date(cursor.over(text));
    if (days == INVALID || timeAfterDate(cursor) < 0) {
      throw unreadable(text, DataType.DATE, "YYYY-MM-DD");
    }
    return days;
  }

  public static long toTimestamp(Text text, @Scratch Cursor cursor) {
    long days = date(cursor.over(text));
    long time = days == INVALID ? -1 : timeAfterDate(cursor);
    if (time < 0) {
      throw unreadable(text, DataType.TIMESTAMP, "YYYY-MM-DD HH:MM:SS");
    }
    return Civil.plusMicros(Civil.midnight(days), time);
  }

  public static long toTime(Text text, @Scratch Cursor cursor) {
    long time = time(cursor.over(text));
    if (time < 0 && date(cursor.over(text)) != INVALID && !cursor.atEnd()) {
      time = timeAfterDate(cursor);
    }
    if (time < 0 || time == MICROS_PER_DAY) {
      throw unreadable(text, DataType.TIME, "HH:MM:SS");
    }
    return time;
  }

  public static long toInterval(Text text, @Bound DataType type) {
    return Span.of(text).as(type, text);
  }

  private static long date(Cursor cursor) {
    long year = cursor.number(6);
    int separator = cursor.peek();
    if ((separator != '-' && separator != '/' && separator != ' ') || !cursor.take(separator)) {
      return INVALID;
    }
    long month = cursor.number(2);
    long day = cursor.take(separator) ? cursor.number(2) : -1;
    return Civil.isDate(year, month, day) ? Civil.days(year, month, day) : INVALID;
  }

  private static long timeAfterDate(Cursor cursor) {
    if (cursor.atEnd()) {
      return 0;
    }
    return cursor.take('T') || cursor.skipSpaces() ? time(cursor) : -1;
  }

  /** The time of day with which the text ends, or -1. */
  private static long time(Cursor cursor) {
    long hour = cursor.number(2);
    long rest = hour >= 0 && cursor.take(':') ? minutesAndSeconds(cursor) : -1;
    long time = hour * MICROS_PER_HOUR + rest;
    return rest >= 0 && time <= MICROS_PER_DAY && endsWithZoneOrNothing(cursor) ? time : -1;
  }

  /** Reads {@code MM[:SS[.fraction]]} as microseconds, or gives -1. */
  static long minutesAndSeconds(Cursor cursor) {
    long minute = cursor.number(2);
    long second = 0;
    long fraction = 0;
    if (cursor.take(':')) {
      second = cursor.number(2);
      fraction = cursor.take('.') ? cursor.millionths() : 0;
    }
    boolean valid = minute >= 0 && minute < 60 && second >= 0 && second < 60;
    return valid ? minute * MICROS_PER_MINUTE + second * MICROS_PER_SECOND + fraction : -1;
  }

  private static boolean endsWithZoneOrNothing(Cursor cursor) {
    cursor.skipSpaces();
    if (cursor.take('+') || cursor.take('-')) {
      return cursor.number(4) >= 0
          && (!cursor.take(':') || cursor.number(2) >= 0)
          && cursor.atEnd();
    }
    return cursor.atEnd() || ((cursor.takeWord("Z") || cursor.takeWord("UTC")) && cursor.atEnd());
  }

  private static QueryException unreadable(Text text, DataType type, String form) {
    return new QueryException(
        ErrorCode.INVALID_DATETIME,
        "Cannot read %s as %s, whose form is %s. Use strptime for other forms, or TRY_CAST to get NULL."
            .formatted(Failures.quote(text), type, form));
  }
}
