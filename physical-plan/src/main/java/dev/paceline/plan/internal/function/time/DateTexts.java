package dev.paceline.plan.internal.function.time;

import static dev.paceline.columnar.internal.JavaValues.MICROS_PER_SECOND;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.calendar.TimeFormat;
import dev.paceline.plan.internal.function.calendar.TimeReader;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.function.text.NumberPattern;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Functions between points in time and text. */
public final class DateTexts {
  /** PostgreSQL's fields, each before any that it starts with, and their codes in strftime. */
  private static final List<String> POSTGRES_FIELDS =
      List.of(
          "YYYY Y", "IYYY G", "YY y", "Month B", "Mon b", "MM m", "Day A", "Dy a", "DDD j", "DD d",
          "HH24 H", "HH12 I", "HH I", "MI M", "SS S", "MS g", "US f", "AM p", "PM p", "IW V",
          "ID u");

  /** Fields of PostgreSQL that would otherwise pass for fixed text, or for another field. */
  private static final List<String> UNSUPPORTED_FIELDS =
      List.of(
          "MON", "mon", "DAY", "day", "DY", "dy", "am", "pm", "SSSS", "TZ", "OF", "CC", "Q", "W",
          "J", "Y", "D");

  private DateTexts() {}

  @SqlFunction(
      value = "strftime(x TIMESTAMP, format VARCHAR) -> VARCHAR",
      doc =
          "Writes by a format. Fields are `%Y %y %m %b %B %d %j %a %A %w %u %U %W %V %G` for the"
              + " date and `%H %I %p %M %S %g %f %n %z` for the time; `%-d` has no leading zero.")
  public static Text write(long micros, TimeFormat format, @Scratch TextBuffer out) {
    format.write(micros, out.clear());
    return out.text();
  }

  @SqlFunction(
      value = "strftime(format VARCHAR, x TIMESTAMP) -> VARCHAR",
      doc = "As `strftime(x, format)`.")
  public static Text writeSwapped(TimeFormat format, long micros, @Scratch TextBuffer out) {
    return write(micros, format, out);
  }

  @SqlFunction(
      value = "strptime(text VARCHAR, format VARCHAR) -> TIMESTAMP",
      doc = "Reads by a format with the fields of strftime. An offset (`%z`) converts to UTC.")
  public static long read(Text text, TimeFormat format, @Scratch TimeReader reader) {
    long micros = reader.read(text, format);
    if (micros == TimeReader.UNREADABLE) {
      throw TimeReader.unreadable(text, format);
    }
    return micros;
  }

  @SqlFunction(
      value = "try_strptime(text VARCHAR, format VARCHAR) -> TIMESTAMP",
      doc = "As strptime, but NULL for text that does not fit.")
  public static @Nullable Long tryRead(Text text, TimeFormat format, @Scratch TimeReader reader) {
    long micros = reader.read(text, format);
    return micros == TimeReader.UNREADABLE ? null : micros;
  }

  @SqlFunction(
      value = "to_char(x TIMESTAMP, format VARCHAR) -> VARCHAR",
      doc =
          "Writes by a format of PostgreSQL: `YYYY YY MM Mon Month DD DDD Dy Day IYYY IW ID HH24"
              + " HH12 MI SS MS US AM`. Names are not padded, and `FM` drops leading zeros.")
  public static Expression toChar(String name, Expression time, Expression format) {
    return Invocations.call(
        name, DateTexts.class, "write", DataType.VARCHAR, time, translated(format));
  }

  @SqlFunction(
      value = "to_char(x NUMBER, format VARCHAR) -> VARCHAR",
      doc =
          "Writes a number by a format of PostgreSQL: `9`, `0`, commas, a point and `FM`, with symbols around them.")
  public static Expression numberToChar(String name, Expression number, Expression format) {
    DataType exact =
        DataType.decimal(
            DataType.MAX_PRECISION, number.type().isFloating() ? 15 : number.type().scale());
    return Invocations.call(
        name, NumberPattern.class, "write", DataType.VARCHAR, Casts.cast(number, exact), format);
  }

  @SqlFunction(
      value = "to_date(text VARCHAR, format VARCHAR) -> DATE",
      doc = "Reads by a format of to_char.")
  @SqlFunction(
      value = "to_timestamp(text VARCHAR, format VARCHAR) -> TIMESTAMP",
      doc = "Reads by a format of to_char.")
  public static Expression fromChar(String name, Expression text, Expression format) {
    Expression time =
        Invocations.call(
            name, DateTexts.class, "read", DataType.TIMESTAMP, text, translated(format));
    return name.equals("to_date") ? Casts.cast(time, DataType.DATE) : time;
  }

  @SqlFunction(
      value = "to_timestamp(seconds DOUBLE) -> TIMESTAMP",
      doc = "The time in UTC that many seconds after 1970.")
  public static long fromSeconds(double seconds) {
    double micros = Math.rint(seconds * MICROS_PER_SECOND);
    return Civil.checked(Double.isNaN(micros) ? Long.MAX_VALUE : (long) micros);
  }

  private static Expression translated(Expression format) {
    return Invocations.call("format", DateTexts.class, "fromPostgres", DataType.VARCHAR, format);
  }

  public static String fromPostgres(Text source) {
    String format = source.toString();
    StringBuilder out = new StringBuilder();
    boolean quoted = false;
    for (int at = 0; at < format.length(); ) {
      boolean unpadded = !quoted && format.regionMatches(true, at, "FM", 0, 2);
      int from = unpadded ? at + 2 : at;
      Optional<String> field = quoted ? Optional.empty() : fieldAt(format, from, source);
      if (field.isPresent()) {
        int length = field.get().length() - 2;
        out.append(unpadded ? "%-" : "%").append(field.get().charAt(length + 1));
        at = from + length;
      } else {
        char character = format.charAt(at++);
        quoted ^= character == '"';
        out.append(character == '"' ? "" : character == '%' ? "%%" : String.valueOf(character));
      }
    }
    return out.toString();
  }

  private static Optional<String> fieldAt(String format, int at, Text source) {
    Optional<String> field =
        POSTGRES_FIELDS.stream()
            .filter(known -> format.regionMatches(true, at, known, 0, known.length() - 2))
            .findFirst();
    for (String unsupported : UNSUPPORTED_FIELDS) {
      if (format.startsWith(unsupported, at) && (field.isEmpty() || unsupported.length() > 1)) {
        throw new QueryException(
            ErrorCode.NOT_SUPPORTED,
            "The field %s in the format %s is not supported. Use strftime or strptime, or put fixed text in double quotes."
                .formatted(unsupported, Failures.quote(source)));
      }
    }
    return field;
  }

  @SqlFunction(value = "dayname(x TIMESTAMP) -> VARCHAR", doc = "The weekday in English.")
  @SqlFunction(value = "monthname(x TIMESTAMP) -> VARCHAR", doc = "The month in English.")
  public static Expression name(String name, Expression time) {
    return Invocations.call(
        name, Names.class, name, DataType.VARCHAR, Casts.cast(time, DataType.DATE));
  }

  /** One task's views of the names, so that a row costs no encoding. */
  public static final class Names {
    private final Text[] days = Civil.DAY_NAMES.stream().map(Text::of).toArray(Text[]::new);
    private final Text[] months = Civil.MONTH_NAMES.stream().map(Text::of).toArray(Text[]::new);

    public static Text dayname(long date, @Scratch Names names) {
      return names.days[(int) Civil.dayOfWeek(date)];
    }

    public static Text monthname(long date, @Scratch Names names) {
      return names.months[(int) Civil.month(date) - 1];
    }
  }
}
