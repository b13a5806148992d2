package dev.paceline.formats.internal.typed;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as programs write them, and nothing that would need a guess. */
public final class IsoTimes {
  private static final String CLOCK = "(\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)";
  private static final Pattern TIMESTAMP =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d(?:[T ]" + CLOCK + "(Z|[+-]\\d\\d(?::?\\d\\d)?)?)?");
  private static final Pattern TIME = Pattern.compile("\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?");
  private static final int SHORTEST = "00:00:00".length();

  private IsoTimes() {}

  /** A LocalDate, a LocalTime, a LocalDateTime with any offset converted to UTC, or else null. */
  public static @Nullable Object parse(String text) {
    if (text.length() < SHORTEST) {
      return null;
    }
    try {
      if (text.charAt(2) == ':') {
        return TIME.matcher(text).matches() ? clock(text) : null;
      }
      Matcher parts = text.charAt(4) == '-' ? TIMESTAMP.matcher(text) : null;
      if (parts == null || !parts.matches()) {
        return null;
      }
      LocalDate date = LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
      if (parts.group(1) == null) {
        return date;
      }
      LocalDateTime time = date.atTime(clock(parts.group(1)));
      return parts.group(2) == null
          ? time
          : time.minusSeconds(ZoneOffset.of(parts.group(2)).getTotalSeconds());
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static LocalTime clock(String text) {
    int seconds = text.length() < SHORTEST ? 0 : digits(text, 6, 8);
    int nanos = text.length() <= SHORTEST ? 0 : digits(text + "00000000", 9, 18);
    return LocalTime.of(digits(text, 0, 2), digits(text, 3, 5), seconds, nanos);
  }

  private static int digits(String text, int from, int to) {
    return Integer.parseInt(text, from, to, 10);
  }
}
