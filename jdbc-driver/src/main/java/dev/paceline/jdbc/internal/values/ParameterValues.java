package dev.paceline.jdbc.internal.values;

import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Set;
import java.util.UUID;

/** Turns what a caller binds into one of the objects that {@link JavaValues} describes. */
public final class ParameterValues {
  private static final Set<Class<?>> AS_THEY_ARE =
      Set.of(
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          String.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          Duration.class);

  private ParameterValues() {}

  /** A value with a zone or offset becomes UTC, as such values in files do. */
  @SuppressWarnings("JavaPeriodGetDays") // The days apart from the months are what is wanted.
  public static Object of(Object value) {
    if (AS_THEY_ARE.contains(value.getClass())) {
      return value;
    }
    if (value instanceof BigDecimal decimal) {
      return Conversions.bounded(decimal);
    }
    if (value instanceof BigInteger whole) {
      return of(new BigDecimal(whole));
    }
    if (value instanceof java.util.Date old) {
      return WallClock.toLocal(old, null);
    }
    if (value instanceof Calendar calendar) {
      return WallClock.toLocal(calendar.getTime(), calendar);
    }
    if (value instanceof Instant instant) {
      return LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    }
    if (value instanceof OffsetDateTime time) {
      return of(time.toInstant());
    }
    if (value instanceof ZonedDateTime time) {
      return of(time.toInstant());
    }
    if (value instanceof OffsetTime time) {
      return time.withOffsetSameInstant(ZoneOffset.UTC).toLocalTime();
    }
    if (value instanceof Period period && period.getDays() == 0) {
      return period;
    }
    if (value instanceof Period period && period.toTotalMonths() == 0) {
      return Duration.ofDays(period.getDays());
    }
    if (value instanceof CharSequence || value instanceof Character || value instanceof UUID) {
      return value.toString();
    }
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    throw new QueryException(
        ErrorCode.NOT_SUPPORTED,
        "No SQL type holds this %s. Bind a number, text, a boolean, a date, a time, or an interval"
                .formatted(value.getClass().getSimpleName())
            + " of either months or days.");
  }

  /** The value as the given one of {@link Types}. */
  public static Object of(Object value, int sqlType) {
    Class<?> target =
        switch (sqlType) {
          case Types.BIT, Types.BOOLEAN -> Boolean.class;
          case Types.TINYINT -> Byte.class;
          case Types.SMALLINT -> Short.class;
          case Types.INTEGER -> Integer.class;
          case Types.BIGINT -> Long.class;
          case Types.NUMERIC, Types.DECIMAL -> BigDecimal.class;
          case Types.REAL -> Float.class;
          case Types.FLOAT, Types.DOUBLE -> Double.class;
          case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR -> String.class;
          case Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR -> String.class;
          case Types.DATE -> LocalDate.class;
          case Types.TIME, Types.TIME_WITH_TIMEZONE -> LocalTime.class;
          case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> LocalDateTime.class;
          default -> Object.class;
        };
    return Conversions.convert(of(value), target);
  }
}
