package dev.paceline.sql.internal.objects;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.session.JavaTypes;
import dev.paceline.sql.internal.syntax.Names;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives a result's values to Java code in the classes that it asks for, and never changes one. */
public final class Conversions {
  private static final Map<Class<?>, Function<BigDecimal, Object>> EXACT =
      Map.of(
          Long.class, BigDecimal::longValueExact,
          Integer.class, BigDecimal::intValueExact,
          Short.class, BigDecimal::shortValueExact,
          Byte.class, BigDecimal::byteValueExact,
          BigInteger.class, BigDecimal::toBigIntegerExact,
          BigDecimal.class, number -> number);

  private Conversions() {}

  /** A float or a double takes the nearest value; other numbers have to be exact. */
  public static <T> @Nullable T convert(@Nullable Object value, Class<T> type, String column) {
    if (value == null) {
      if (type.isPrimitive()) {
        throw new QueryException(
            ErrorCode.TYPE_MISMATCH,
            "\"%s\" is NULL, which a %s cannot hold. Use %s."
                .formatted(column, type, JavaTypes.boxed(type).getSimpleName()));
      }
      return null;
    }
    Class<T> boxed = JavaTypes.boxed(type);
    Object converted = boxed.isInstance(value) ? value : converted(value, boxed);
    if (converted == null) {
      throw new QueryException(
          ErrorCode.TYPE_MISMATCH,
          "\"%s\" is %s, which a %s cannot hold."
              .formatted(column, ValueText.format(value), type.getSimpleName()));
    }
    return boxed.cast(converted);
  }

  /** As in SQL, or else by letters and digits alone, which is how Java would spell the name. */
  public static int columnNamed(String name, List<String> names) {
    List<String> matches = Names.matching(name, names);
    if (matches.isEmpty()) {
      matches =
          names.stream()
              .filter(
                  other ->
                      Names.looseKey(other)
                          .replace("_", "")
                          .equals(Names.looseKey(name).replace("_", "")))
              .toList();
    }
    if (matches.isEmpty()) {
      throw new QueryException(
          ErrorCode.UNKNOWN_COLUMN,
          "The result has no column \"" + name + "\"." + NearNames.hint(name, names));
    }
    int index = names.indexOf(matches.get(0));
    if (matches.size() > 1 || names.lastIndexOf(matches.get(0)) != index) {
      throw new QueryException(
          ErrorCode.AMBIGUOUS_NAME,
          "The result has several columns named \"" + name + "\". Give them aliases.");
    }
    return index;
  }

  private static @Nullable Object converted(Object value, Class<?> type) {
    if (type == String.class) {
      return ValueText.format(value);
    }
    if (value instanceof LocalDate date && type == LocalDateTime.class) {
      return date.atStartOfDay();
    }
    if (!(value instanceof Number number)) {
      return null;
    }
    if (type == Double.class) {
      return number.doubleValue();
    }
    if (type == Float.class) {
      return number.floatValue();
    }
    Function<BigDecimal, Object> exact = EXACT.get(type);
    try {
      return exact == null ? null : exact.apply(decimal(number));
    } catch (ArithmeticException | NumberFormatException doesNotFit) {
      return null;
    }
  }

  private static BigDecimal decimal(Number number) {
    if (number instanceof BigDecimal decimal) {
      return decimal;
    }
    return (number instanceof Double || number instanceof Float)
        ? new BigDecimal(number.toString())
        : BigDecimal.valueOf(number.longValue());
  }
}
