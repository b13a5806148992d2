package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.formats.internal.text.Excerpt;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Brings values to the type that a declaration or other files give their column. */
public final class Conversions {
  private Conversions() {}

  /** The narrowest type that holds the values of both: a number, a timestamp, or else text. */
  public static DataType common(DataType one, DataType other) {
    if (one.equals(other) || other.equals(DataType.NULL)) {
      return one;
    }
    if (one.equals(DataType.NULL)) {
      return other;
    }
    if (one.isInteger() && other.isInteger()) {
      return wholeDigits(one) > wholeDigits(other) ? one : other;
    }
    if (one.isExactNumeric() && other.isExactNumeric()) {
      int scale = Math.max(one.scale(), other.scale());
      return DataType.decimal(
          Math.min(DataType.MAX_PRECISION, Math.max(wholeDigits(one), wholeDigits(other)) + scale),
          scale);
    }
    if (one.isNumeric() && other.isNumeric()) {
      return DataType.DOUBLE;
    }
    return Set.of(one, other).equals(Set.of(DataType.DATE, DataType.TIMESTAMP))
        ? DataType.TIMESTAMP
        : DataType.VARCHAR;
  }

  private static int wholeDigits(DataType type) {
    return switch (type.kind()) {
      case TINYINT -> 3;
      case SMALLINT -> 5;
      case INTEGER -> 10;
      case BIGINT -> 19;
      default -> type.precision() - type.scale();
    };
  }

  /** Throws {@link IllegalArgumentException} at a value that an exact type would round or cut. */
  public static Column column(Column column, DataType from, DataType to) {
    if (from.equals(to)
        || (from.isInteger() && to.isInteger() && wholeDigits(from) < wholeDigits(to))) {
      return column;
    }
    ColumnBuilder builder = ColumnBuilder.of(to, column.length());
    for (int row = 0; row < column.length(); row++) {
      Object value = JavaValues.get(column, from, row);
      JavaValues.append(builder, to, value == null ? null : value(value, to));
    }
    return builder.build();
  }

  /** Converts one of the objects of {@link JavaValues}. Dates and times in text must be ISO's. */
  public static Object value(Object value, DataType to) {
    try {
      return switch (to.kind()) {
        case VARCHAR -> ValueText.format(value);
        case BOOLEAN -> truth(value);
        case TINYINT -> number(value).byteValueExact();
        case SMALLINT -> number(value).shortValueExact();
        case INTEGER -> number(value).intValueExact();
        case BIGINT -> number(value).longValueExact();
        case DECIMAL -> decimal(number(value), to);
        case REAL -> real(floating(value));
        case DOUBLE -> floating(value);
        case DATE, TIME, TIMESTAMP ->
            temporal(value instanceof String text ? IsoTimes.parse(text) : value, to);
        default -> throw new IllegalArgumentException("No conversion");
      };
    } catch (ArithmeticException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "cannot read '%s' as %s".formatted(Excerpt.of(ValueText.format(value)), to), e);
    }
  }

  private static boolean truth(Object value) {
    return switch (value.toString().toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new IllegalArgumentException("No truth value");
    };
  }

  private static BigDecimal number(Object value) {
    return value instanceof BigDecimal decimal ? decimal : new BigDecimal(value.toString().strip());
  }

  private static double floating(Object value) {
    return value instanceof Number number
        ? number.doubleValue()
        : value.toString().matches("NaN|-?Infinity")
            ? Double.parseDouble(value.toString())
            : number(value).doubleValue();
  }

  private static float real(double value) {
    if (Float.isInfinite((float) value) && !Double.isInfinite(value)) {
      throw new ArithmeticException("Too large");
    }
    return (float) value;
  }

  /** The digits are counted first, as scaling a number such as 1e999999999 would never end. */
  private static BigDecimal decimal(BigDecimal number, DataType type) {
    BigDecimal digits = number.stripTrailingZeros();
    if (digits.signum() != 0
        && (digits.scale() > type.scale()
            || (long) digits.precision() - digits.scale() > wholeDigits(type))) {
      throw new ArithmeticException("Too many digits");
    }
    return digits.setScale(type.scale());
  }

  private static Object temporal(@Nullable Object value, DataType to) {
    if (value instanceof LocalDate date && !to.equals(DataType.TIME)) {
      return to.equals(DataType.DATE) ? date : date.atStartOfDay();
    }
    if (value instanceof LocalDateTime time
        && to.equals(DataType.DATE)
        && time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      return time.toLocalDate();
    }
    if ((value instanceof LocalDateTime && to.equals(DataType.TIMESTAMP))
        || (value instanceof LocalTime && to.equals(DataType.TIME))) {
      return value;
    }
    throw new IllegalArgumentException("No such time");
  }
}
