package dev.paceline.plan.internal.function.calendar;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_HOUR;
import static dev.paceline.plan.internal.function.calendar.Civil.MICROS_PER_MINUTE;

import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A format in the notation of C's {@code strftime}, as a row of fields. Java's DateTimeFormatter
 * has another notation, and makes several objects for each value.
 */
public final class TimeFormat {
  /** The code of a field that is fixed text. */
  static final char TEXT = 0;

  private static final String CODES = "aAbBdefgGhHIjmMnpSuUVwWyYzZ";
  private static final Map<Character, String> SHORTHANDS =
      Map.of(
          'c',
          "%Y-%m-%d %H:%M:%S",
          'x',
          "%Y-%m-%d",
          'F',
          "%Y-%m-%d",
          'X',
          "%H:%M:%S",
          'T',
          "%H:%M:%S");

  /** A code such as {@code Y}, whether its number has leading zeros, and any fixed text. */
  record Field(char code, boolean padded, Text text) {}

  private final Text source;
  private final Field[] fields;

  private TimeFormat(Text source) {
    this.source = source.copy();
    List<Field> read = new ArrayList<>();
    read(source.toString(), read);
    fields = read.toArray(Field[]::new);
  }

  public static TimeFormat of(Text source) {
    return new TimeFormat(source);
  }

  Text source() {
    return source;
  }

  Field[] fields() {
    return fields;
  }

  private void read(String format, List<Field> into) {
    for (int at = 0; at < format.length(); ) {
      int percent = format.indexOf('%', at);
      if (percent != at) {
        int end = percent < 0 ? format.length() : percent;
        into.add(new Field(TEXT, false, Text.of(format.substring(at, end))));
        at = end;
        continue;
      }
      boolean padded = !format.startsWith("%-", at);
      at += padded ? 1 : 2;
      char code = at < format.length() ? format.charAt(at++) : ' ';
      String shorthand = SHORTHANDS.get(code);
      if (shorthand != null) {
        read(shorthand, into);
      } else if (code == '%' || CODES.indexOf(code) >= 0) {
        into.add(new Field(code == '%' ? TEXT : code, padded, Text.of("%")));
      } else {
        throw Failures.invalid(
            "The format %s has no field at character %d. Fields are such as %%Y, %%m, %%d, %%H, %%M and %%S, and %%%% is a percent sign."
                .formatted(Failures.quote(source), percent + 1));
      }
    }
  }

  public void write(long micros, TextBuffer out) {
    long days = Civil.dateOf(micros);
    long time = micros - Civil.midnight(days);
    for (Field field : fields) {
      switch (field.code) {
        case TEXT -> out.append(field.text);
        case 'a' -> out.append(Civil.dayName(days).substring(0, 3));
        case 'A' -> out.append(Civil.dayName(days));
        case 'b', 'h' -> out.append(Civil.monthName(days).substring(0, 3));
        case 'B' -> out.append(Civil.monthName(days));
        case 'p' -> out.append(time < 12 * MICROS_PER_HOUR ? "AM" : "PM");
        case 'z' -> out.append("+00");
        case 'Z' -> {}
        default ->
            out.appendNumber(number(field.code, days, time), field.padded ? digits(field.code) : 1);
      }
    }
  }

  /** The digits of a numeric field. */
  static int digits(char code) {
    return switch (code) {
      case 'e', 'u', 'w' -> 1;
      case 'g', 'j' -> 3;
      case 'G', 'Y' -> 4;
      case 'f' -> 6;
      case 'n' -> 9;
      default -> 2;
    };
  }

  private static long number(char code, long days, long time) {
    return switch (code) {
      case 'Y' -> Civil.year(days);
      case 'y' -> Civil.year(days) % 100;
      case 'm' -> Civil.month(days);
      case 'd', 'e' -> Civil.day(days);
      case 'H' -> time / MICROS_PER_HOUR;
      case 'I' -> (time / MICROS_PER_HOUR + 11) % 12 + 1;
      case 'M' -> time / MICROS_PER_MINUTE % 60;
      case 'S' -> time / MICROS_PER_SECOND % 60;
      case 'g' -> time % MICROS_PER_SECOND / 1000;
      case 'f' -> time % MICROS_PER_SECOND;
      case 'n' -> time % MICROS_PER_SECOND * 1000;
      case 'j' -> Civil.dayOfYear(days);
      case 'w' -> Civil.dayOfWeek(days);
      case 'u' -> Civil.isoDayOfWeek(days);
      case 'U' -> (Civil.dayOfYear(days) + 6 - Civil.dayOfWeek(days)) / 7;
      case 'W' -> (Civil.dayOfYear(days) + 7 - Civil.isoDayOfWeek(days)) / 7;
      case 'V' -> Civil.isoWeek(days);
      default -> Civil.isoYear(days);
    };
  }
}
