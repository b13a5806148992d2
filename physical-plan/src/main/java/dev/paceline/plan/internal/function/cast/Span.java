package dev.paceline.plan.internal.function.cast;

import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.calendar.DatePart;
import dev.paceline.plan.internal.function.support.Cursor;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;

/** An interval as text spells it, which may have both months and a fixed length. */
public record Span(long months, long micros) {
  private static final long MILLION = 1_000_000;

  /** Reads amounts with units and a clock time, as in {@code 1.5 days 02:30} or {@code 2h ago}. */
  public static Span of(Text text) {
    Cursor cursor = new Cursor().over(text);
    try {
      Span span = term(cursor, text);
      for (cursor.skipSpaces(); !cursor.atEnd(); cursor.skipSpaces()) {
        if (cursor.remaining() == 3 && cursor.takeWord("ago")) {
          return span.times(-1);
        }
        span = span.plus(term(cursor, text));
      }
      return span;
    } catch (ArithmeticException overflow) {
      throw new QueryException(
          ErrorCode.OUT_OF_RANGE, "The interval " + Failures.quote(text) + " is too long.");
    }
  }

  private static Span term(Cursor cursor, Text text) {
    int sign = cursor.takeMinus() ? -1 : 1;
    long whole = cursor.number(18);
    if (whole < 0 || cursor.atDigit()) {
      throw unreadable(text);
    }
    if (cursor.take(':')) {
      long rest = DateTimeParser.minutesAndSeconds(cursor);
      if (rest < 0) {
        throw unreadable(text);
      }
      return new Span(0, MICROS_PER_HOUR).times(whole).plus(new Span(0, rest)).times(sign);
    }
    long millionths = cursor.take('.') ? cursor.millionths() : 0;
    cursor.skipSpaces();
    DatePart unit =
        DatePart.find(cursor.atEnd() ? "second" : cursor.letters())
            .filter(DatePart::isUnit)
            .orElseThrow(() -> unreadable(text));
    // A fraction of a year is rounded to months. What one of a shorter unit leaves becomes days.
    long monthMillionths = unit.months() * millionths;
    Span fraction =
        unit.months() >= 12
            ? new Span(Numerics.divideRounding(monthMillionths, MILLION), 0)
            : new Span(
                monthMillionths / MILLION,
                (monthMillionths % MILLION * Civil.MICROS_PER_MONTH + unit.micros() * millionths)
                    / MILLION);
    return new Span(unit.months(), unit.micros()).times(whole).plus(fraction).times(sign);
  }

  private Span plus(Span other) {
    return new Span(Math.toIntExact(months + other.months), Math.addExact(micros, other.micros));
  }

  private Span times(long factor) {
    return new Span(
        Math.toIntExact(Math.multiplyExact(months, factor)), Math.multiplyExact(micros, factor));
  }

  /** The stored value in one of the two interval types. */
  long as(DataType type, Text text) {
    boolean inMonths = type.equals(DataType.INTERVAL_MONTHS);
    if (inMonths ? micros != 0 : months != 0) {
      throw new QueryException(
          ErrorCode.INVALID_DATETIME,
          "Cannot read %s as %s. Add months by themselves, as in t + n * INTERVAL '1 month'."
              .formatted(Failures.quote(text), type));
    }
    return inMonths ? months : micros;
  }

  private static QueryException unreadable(Text text) {
    return new QueryException(
        ErrorCode.INVALID_DATETIME,
        "Cannot read %s as an interval. Write amounts and units, as in '2 days 5 minutes'."
            .formatted(Failures.quote(text)));
  }
}
