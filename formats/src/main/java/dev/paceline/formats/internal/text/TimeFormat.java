package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A user's strptime pattern for dates or timestamps. */
final class TimeFormat {
  /** A value in the terms of {@link TimeText}. */
  record Parsed(int day, long timeMicros, int traits) {}

  private static final Map<Character, String> JAVA_PATTERNS =
      Map.ofEntries(
          Map.entry('b', "MMM"),
          Map.entry('B', "MMMM"),
          Map.entry('a', "EEE"),
          Map.entry('A', "EEEE"),
          Map.entry('p', "a"),
          Map.entry('z', "[XXX][XX][X]"),
          Map.entry('F', "uuuu-MM-dd"),
          Map.entry('T', "HH:mm:ss"),
          Map.entry('%', "'%'"));
  private static final Map<Character, ChronoField> NUMBERS =
      Map.of(
          'm', ChronoField.MONTH_OF_YEAR,
          'd', ChronoField.DAY_OF_MONTH,
          'H', ChronoField.HOUR_OF_DAY,
          'I', ChronoField.CLOCK_HOUR_OF_AMPM,
          'M', ChronoField.MINUTE_OF_HOUR,
          'S', ChronoField.SECOND_OF_MINUTE);

  private final DateTimeFormatter formatter;

  TimeFormat(String given) {
    String pattern = given.replace("%-", "%");
    if (!pattern.matches(".*%[YyF].*")) {
      throw invalid(given, "it has no year");
    }
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (int at = 0; at < pattern.length(); at++) {
      if (pattern.charAt(at) != '%' || at + 1 == pattern.length()) {
        builder.appendLiteral(pattern.charAt(at));
        continue;
      }
      boolean adjoins =
          (at >= 2 && pattern.charAt(at - 2) == '%') || pattern.startsWith("%", at + 2);
      if (!append(builder, pattern.charAt(++at), adjoins)) {
        throw invalid(given, "%" + pattern.charAt(at) + " is not known");
      }
    }
    if (!pattern.matches(".*%[djF].*")) {
      builder.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
    }
    if (!pattern.matches(".*%[mbBjF].*")) {
      builder.parseDefaulting(ChronoField.MONTH_OF_YEAR, 1);
    }
    if (pattern.contains("%I") && !pattern.contains("%p")) {
      throw invalid(given, "%I needs %p");
    }
    formatter = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  /** A number that {@code adjoins} another field has a fixed width; any other may lack its zero. */
  private static boolean append(DateTimeFormatterBuilder builder, char field, boolean adjoins) {
    ChronoField number = NUMBERS.get(field);
    String javaPattern = JAVA_PATTERNS.get(field);
    if (number != null) {
      builder.appendValue(number, adjoins ? 2 : 1, 2, java.time.format.SignStyle.NOT_NEGATIVE);
    } else if (field == 'Y') {
      builder.appendValue(ChronoField.YEAR, 4);
    } else if (field == 'y') {
      builder.appendValueReduced(ChronoField.YEAR, 2, 2, TimeText.FIRST_TWO_DIGIT_YEAR);
    } else if (field == 'j') {
      builder.appendValue(ChronoField.DAY_OF_YEAR, 3);
    } else if (field == 'f') {
      builder.appendFraction(ChronoField.MICRO_OF_SECOND, 1, 6, false);
    } else if (javaPattern != null) {
      builder.appendPattern(javaPattern);
    } else {
      return false;
    }
    return true;
  }

  @Nullable Parsed parse(String text) {
    // Most text fails here, without the cost of an exception.
    if (formatter.parseUnresolved(text, new java.text.ParsePosition(0)) == null) {
      return null;
    }
    try {
      TemporalAccessor value = formatter.parse(text);
      LocalDate date = LocalDate.from(value);
      LocalTime time = value.query(TemporalQueries.localTime());
      ZoneOffset offset = value.query(TemporalQueries.offset());
      if (date.getYear() < 1 || date.getYear() > 9999) {
        return null;
      }
      long micros =
          (time == null ? 0 : time.toNanoOfDay() / 1000)
              - (offset == null ? 0 : offset.getTotalSeconds() * JavaValues.MICROS_PER_SECOND);
      int traits = offset != null ? Trait.OFFSET.bit() : time != null ? Trait.LOCAL_TIME.bit() : 0;
      return new Parsed((int) date.toEpochDay(), micros, traits);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static QueryException invalid(String pattern, String reason) {
    return new QueryException(
        ErrorCode.INVALID_ARGUMENT,
        "Cannot use the date format '"
            + pattern
            + "': "
            + reason
            + ". Write it as in '%d.%m.%Y %H:%M', with %Y %y %m %b %B %d %j %a %A %H %I %p %M %S"
            + " %f %z %F %T.");
  }
}
