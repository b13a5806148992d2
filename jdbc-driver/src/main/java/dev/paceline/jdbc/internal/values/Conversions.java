package dev.paceline.jdbc.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;

/**
 * Converts one of the objects that {@link JavaValues} describes to the class that a caller asks
 * for. A fraction is cut off for a whole number; a value that does not fit is an error. Classes
 * with a zone see the value as UTC.
 */
public final class Conversions {
  private static final int MAX_QUOTED = 60;

  /** Far more than any type holds; an exponent beyond it would take long to spell out. */
  private static final int MAX_DIGITS = 1000;

  private static final Map<Class<?>, Function<Object, Object>> CONVERTERS =
      Map.ofEntries(
          to(String.class, ValueText::format),
          to(byte[].class, value -> ((String) value).getBytes(UTF_8)),
          to(UUID.class, value -> UUID.fromString(((String) value).strip())),
          to(Boolean.class, Conversions::toBoolean),
          to(Byte.class, value -> toWhole(value).byteValueExact()),
          to(Short.class, value -> toWhole(value).shortValueExact()),
          to(Integer.class, value -> toWhole(value).intValueExact()),
          to(Long.class, value -> toWhole(value).longValueExact()),
          to(BigInteger.class, Conversions::toWhole),
          to(BigDecimal.class, Conversions::toDecimal),
          to(Float.class, Conversions::toFloat),
          to(Double.class, Conversions::toDouble),
          to(LocalDate.class, value -> toDateTime(value).toLocalDate()),
          to(LocalTime.class, Conversions::toTime),
          to(LocalDateTime.class, Conversions::toDateTime),
          to(Instant.class, value -> toDateTime(value).toInstant(ZoneOffset.UTC)),
          to(OffsetDateTime.class, value -> toDateTime(value).atOffset(ZoneOffset.UTC)),
          to(ZonedDateTime.class, value -> toDateTime(value).atZone(ZoneOffset.UTC)),
          to(OffsetTime.class, value -> toTime(value).atOffset(ZoneOffset.UTC)),
          to(Date.class, value -> WallClock.toDate(toDateTime(value).toLocalDate(), null)),
          to(Time.class, value -> WallClock.toTime(toTime(value), null)),
          to(Timestamp.class, value -> WallClock.toTimestamp(toDateTime(value), null)),
          to(java.util.Date.class, value -> WallClock.toTimestamp(toDateTime(value), null)));

  private static final Map<Class<?>, Class<?>> BOXES =
      Map.of(
          boolean.class, Boolean.class,
          byte.class, Byte.class,
          short.class, Short.class,
          int.class, Integer.class,
          long.class, Long.class,
          float.class, Float.class,
          double.class, Double.class);

  private Conversions() {}

  @SuppressWarnings("unchecked") // Class.cast refuses the box of a primitive's class.
  public static <T> T convert(Object value, Class<T> type) {
    Class<?> boxed = BOXES.getOrDefault(type, type);
    if (boxed.isInstance(value)) {
      return (T) value;
    }
    Function<Object, Object> converter = CONVERTERS.get(boxed);
    if (converter == null) {
      throw failure(ErrorCode.INVALID_CAST, value, type, "");
    }
    try {
      return (T) converter.apply(value);
    } catch (ArithmeticException e) {
      throw failure(ErrorCode.OUT_OF_RANGE, value, type, ": it is out of range");
    } catch (DateTimeException e) {
      throw failure(ErrorCode.INVALID_DATETIME, value, type, "");
    } catch (ClassCastException | IllegalArgumentException e) {
      throw failure(ErrorCode.INVALID_CAST, value, type, "");
    }
  }

  /** Refuses a decimal so large or fine that merely working with it would take long. */
  public static BigDecimal bounded(BigDecimal value) {
    if (Math.abs((long) value.scale()) > MAX_DIGITS || value.precision() > MAX_DIGITS) {
      throw new QueryException(
          ErrorCode.OUT_OF_RANGE, "A number has more than " + MAX_DIGITS + " digits.");
    }
    return value;
  }

  private static <T> Map.Entry<Class<?>, Function<Object, Object>> to(
      Class<T> type, Function<Object, T> converter) {
    return Map.entry(type, converter::apply);
  }

  private static boolean toBoolean(Object value) {
    if (value instanceof String text) {
      return switch (text.strip().toLowerCase(Locale.ROOT)) {
        case "true", "t", "yes", "y", "1" -> true;
        case "false", "f", "no", "n", "0" -> false;
        default -> throw new IllegalArgumentException();
      };
    }
    return ((Number) value).doubleValue() != 0;
  }

  private static BigInteger toWhole(Object value) {
    return toDecimal(value).toBigInteger();
  }

  private static BigDecimal toDecimal(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal;
    }
    if (value instanceof Boolean flag) {
      return flag ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
      throw new ArithmeticException();
    }
    return bounded(new BigDecimal(value.toString().strip()));
  }

  private static double toDouble(Object value) {
    return value instanceof Number number ? number.doubleValue() : toDecimal(value).doubleValue();
  }

  private static float toFloat(Object value) {
    double wide = toDouble(value);
    if (Double.isFinite(wide) && Float.isInfinite((float) wide)) {
      throw new ArithmeticException();
    }
    return (float) wide;
  }

  private static LocalTime toTime(Object value) {
    return value instanceof String text && text.indexOf('-') < 0
        ? LocalTime.parse(text.strip())
        : toDateTime(value).toLocalTime();
  }

  private static LocalDateTime toDateTime(Object value) {
    if (value instanceof String text) {
      String iso = text.strip().replace(' ', 'T');
      return iso.contains("T") ? LocalDateTime.parse(iso) : LocalDate.parse(iso).atStartOfDay();
    }
    if (value instanceof LocalDate date) {
      return date.atStartOfDay();
    }
    return value instanceof LocalTime time
        ? LocalDate.EPOCH.atTime(time)
        : LocalDateTime.from((TemporalAccessor) value);
  }

  private static QueryException failure(ErrorCode code, Object value, Class<?> type, String why) {
    String text = ValueText.format(value);
    return new QueryException(
        code,
        "Cannot convert '%s' to %s%s."
            .formatted(
                text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text,
                type.getSimpleName(),
                why));
  }
}
