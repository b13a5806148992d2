package dev.paceline.plan.internal.function.calendar;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_MINUTE;

import dev.paceline.columnar.internal.CalendarLimits;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.support.Cursor;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;
import java.util.List;

/** Reads timestamps by a {@link TimeFormat}. Parts that it lacks come from 1900-01-01 00:00. */
public final class TimeReader {
  public static final long UNREADABLE = Long.MIN_VALUE;

  private static final int UNSET = -1;
  private static final List<String> HALVES = List.of("AM", "PM");

  private final Cursor cursor = new Cursor();

  /** What has been read, by the code of its field. */
  private final int[] values = new int[128];

  private long fraction;
  private long zoneOffset;

  /** The timestamp, or {@link #UNREADABLE}. One with an offset is converted to UTC. */
  public long read(Text text, TimeFormat format) {
    cursor.over(text);
    Arrays.fill(values, 'A', 'z', UNSET);
    fraction = 0;
    zoneOffset = 0;
    for (TimeFormat.Field field : format.fields()) {
      if (!read(field)) {
        return UNREADABLE;
      }
    }
    long days = date();
    long time = time();
    if (!cursor.atEnd() || days == UNREADABLE || time == UNREADABLE) {
      return UNREADABLE;
    }
    long micros = Civil.midnight(days) + time - zoneOffset;
    return micros < CalendarLimits.MIN_MICROS ? UNREADABLE : micros;
  }

  public static QueryException unreadable(Text text, TimeFormat format) {
    return new QueryException(
        ErrorCode.INVALID_DATETIME,
        "Cannot read %s with the format %s. Use try_strptime to get NULL for such values."
            .formatted(Failures.quote(text), Failures.quote(format.source())));
  }

  private boolean read(TimeFormat.Field field) {
    char code = field.code();
    return switch (code) {
      case TimeFormat.TEXT -> readFixed(field.text());
      case 'a', 'A' -> readName(Civil.DAY_NAMES, code == 'a', 'w', 0);
      case 'b', 'h', 'B' -> readName(Civil.MONTH_NAMES, code != 'B', 'm', 1);
      case 'p' -> readName(HALVES, false, 'p', 0);
      case 'f', 'g', 'n' -> readFraction(TimeFormat.digits(code));
      case 'z' -> readOffset();
      case 'Z' -> cursor.takeWord("UTC") || cursor.takeWord("GMT");
      case 'e' -> readNumber('d');
      default -> readNumber(code);
    };
  }

  private boolean readFixed(Text fixed) {
    boolean afterSpace = false;
    for (int at = fixed.start(); at < fixed.end(); at++) {
      byte unit = fixed.bytes()[at];
      boolean space = Cursor.isSpace(unit);
      if (space ? !cursor.skipSpaces() && !afterSpace && !cursor.atEnd() : !cursor.take(unit)) {
        return false;
      }
      afterSpace = space;
    }
    return true;
  }

  private boolean readName(List<String> names, boolean abbreviated, char code, int first) {
    for (int i = 0; i < names.size(); i++) {
      if (cursor.takeWord(abbreviated ? names.get(i).substring(0, 3) : names.get(i))) {
        values[code] = first + i;
        return true;
      }
    }
    return false;
  }

  private boolean readNumber(char code) {
    values[code] = (int) cursor.number(TimeFormat.digits(code));
    return values[code] >= 0;
  }

  private boolean readFraction(int maxDigits) {
    int from = cursor.position();
    long digits = cursor.number(maxDigits);
    long nanos = digits * Numerics.powerOfTen(9 - (cursor.position() - from)).low();
    fraction = (nanos + 500) / 1000;
    return digits >= 0;
  }

  private boolean readOffset() {
    boolean west = cursor.take('-');
    if (!west && !cursor.take('+')) {
      return cursor.take('Z');
    }
    long hours = cursor.number(2);
    long minutes = cursor.take(':') || cursor.atDigit() ? cursor.number(2) : 0;
    zoneOffset = (hours * MICROS_PER_HOUR + minutes * MICROS_PER_MINUTE) * (west ? -1 : 1);
    return hours >= 0 && minutes >= 0;
  }

  private int value(char code, int otherwise) {
    return values[code] == UNSET ? otherwise : values[code];
  }

  private long date() {
    // As in POSIX, two digits name a year from 1969 to 2068.
    long year = value('Y', values['y'] == UNSET ? 1900 : 1969 + (values['y'] + 31) % 100);
    if (!Civil.isDate(year, value('m', 1), value('d', 1))) {
      return UNREADABLE;
    }
    long date = Civil.days(year, value('m', 1), value('d', 1));
    if (values['m'] != UNSET || values['d'] != UNSET) {
      return date;
    }
    if (values['j'] != UNSET) {
      date += values['j'] - 1;
      return Civil.year(date) == year ? date : UNREADABLE;
    }
    int week = Math.max(values['V'], Math.max(values['U'], values['W']));
    int weekday = value('u', value('w', values['U'] == UNSET ? 1 : 0));
    if (week > 53 || weekday > 7) {
      return UNREADABLE;
    }
    if (values['U'] != UNSET) {
      return date + (7 - Civil.dayOfWeek(date)) % 7 + 7L * (week - 1) + weekday % 7;
    }
    // Week 1 is the one with 4 January for ISO, and otherwise the one with 7 January.
    long inFirstWeek = values['W'] == UNSET ? Civil.days(value('G', (int) year), 1, 4) : date + 6;
    long firstMonday = inFirstWeek - Civil.isoDayOfWeek(inFirstWeek) + 1;
    return week == UNSET ? date : firstMonday + 7L * (week - 1) + (weekday + 6) % 7;
  }

  private long time() {
    int hour = value('I', value('H', 0));
    if (values['I'] == 0 || hour > (values['I'] == UNSET && values['p'] == UNSET ? 23 : 12)) {
      return UNREADABLE;
    }
    if (values['p'] != UNSET) {
      hour = hour % 12 + 12 * values['p'];
    }
    return values['M'] > 59 || values['S'] > 59
        ? UNREADABLE
        : hour * MICROS_PER_HOUR
            + value('M', 0) * MICROS_PER_MINUTE
            + value('S', 0) * MICROS_PER_SECOND
            + fraction;
  }
}
