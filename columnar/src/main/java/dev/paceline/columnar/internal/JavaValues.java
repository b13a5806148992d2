package dev.paceline.columnar.internal;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Converts between stored values and Java objects, for the edges of the engine: literals,
 * parameters and results.
 *
 * <p>The objects are Boolean, Byte, Short, Integer, Long, BigDecimal, Float, Double, String,
 * LocalDate, LocalTime, LocalDateTime, Period (months) and Duration. Going in, any Number serves
 * for an integer or floating type.
 */
public final class JavaValues {
  public static final long MICROS_PER_SECOND = 1_000_000;
  public static final long MICROS_PER_DAY = 86_400 * MICROS_PER_SECOND;

  private JavaValues() {}

  public static @Nullable Object get(Column column, DataType type, int row) {
    if (column.isNull(row)) {
      return null;
    }
    if (column instanceof IntegerColumn integers) {
      return fromLong(type, integers.getLong(row));
    }
    if (column instanceof WideColumn wide) {
      return wide.get(row).toDecimal(type.scale());
    }
    if (column instanceof DoubleColumn doubles) {
      if (type.kind() == DataType.Kind.REAL) {
        return (float) doubles.getDouble(row);
      }
      return doubles.getDouble(row);
    }
    return column instanceof DictionaryColumn encoded
        ? encoded.dictionary().getString(encoded.code(row))
        : ((TextColumn) column).getString(row);
  }

  /** Appends a value that is already in the type's range, and for a decimal, within its scale. */
  public static void append(ColumnBuilder builder, DataType type, @Nullable Object value) {
    if (value == null) {
      builder.appendNull();
    } else if (builder instanceof TextBuilder text) {
      text.append((String) value);
    } else if (builder instanceof DoubleBuilder doubles) {
      doubles.append(((Number) value).doubleValue());
    } else if (type.isDecimal()) {
      ((IntegerBuilder) builder).append(unscaled(type, (BigDecimal) value));
    } else {
      ((IntegerBuilder) builder).append(toLong(type, value));
    }
  }

  /** The object for a stored value of integral storage. */
  public static Object fromLong(DataType type, long value) {
    return switch (type.kind()) {
      case BOOLEAN -> value != 0;
      case TINYINT -> (byte) value;
      case SMALLINT -> (short) value;
      case INTEGER -> (int) value;
      case BIGINT -> value;
      case DECIMAL -> BigDecimal.valueOf(value, type.scale());
      case DATE -> LocalDate.ofEpochDay(value);
      case TIME -> LocalTime.ofNanoOfDay(value * 1000);
      case TIMESTAMP -> toDateTime(value);
      case INTERVAL_MONTHS -> Period.ofMonths((int) value).normalized();
      case INTERVAL_MICROS -> Duration.of(value, ChronoUnit.MICROS);
      case NULL, REAL, DOUBLE, VARCHAR -> throw notIntegral(type);
    };
  }

  /** The stored value for an object of integral storage. Nanoseconds are cut to microseconds. */
  public static long toLong(DataType type, Object value) {
    return switch (type.kind()) {
      case BOOLEAN -> (Boolean) value ? 1 : 0;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> ((Number) value).longValue();
      case DECIMAL -> ((BigDecimal) value).movePointRight(type.scale()).longValueExact();
      case DATE -> ((LocalDate) value).toEpochDay();
      case TIME -> ((LocalTime) value).toNanoOfDay() / 1000;
      case TIMESTAMP -> toMicros((LocalDateTime) value);
      case INTERVAL_MONTHS -> ((Period) value).toTotalMonths();
      case INTERVAL_MICROS -> TimeUnit.MICROSECONDS.convert((Duration) value);
      case NULL, REAL, DOUBLE, VARCHAR -> throw notIntegral(type);
    };
  }

  /** The stored digits of a decimal. */
  public static Int128 unscaled(DataType type, BigDecimal value) {
    return Int128.of(value.movePointRight(type.scale()).toBigIntegerExact());
  }

  public static LocalDateTime toDateTime(long micros) {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(micros, MICROS_PER_SECOND),
        (int) Math.floorMod(micros, MICROS_PER_SECOND) * 1000,
        ZoneOffset.UTC);
  }

  public static long toMicros(LocalDateTime time) {
    return Math.addExact(
        Math.multiplyExact(time.toLocalDate().toEpochDay(), MICROS_PER_DAY),
        time.toLocalTime().toNanoOfDay() / 1000);
  }

  private static IllegalArgumentException notIntegral(DataType type) {
    return new IllegalArgumentException(type + " values are not stored as whole numbers");
  }
}
