package dev.paceline.benchmarks.answer;

import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Timestamp;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compares values whatever Java class a driver chose for them. */
final class Cells {
  private Cells() {}

  static boolean isFloating(@Nullable Object cell) {
    return cell instanceof Double || cell instanceof Float;
  }

  /** Whether the cells are equal, or within the tolerance if the expected one is floating. */
  static boolean agree(@Nullable Object expected, @Nullable Object actual, double tolerance) {
    if (expected instanceof Number wanted && isFloating(wanted) && actual instanceof Number found) {
      double a = wanted.doubleValue();
      double b = found.doubleValue();
      return Double.isFinite(a)
          ? Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(a))
          : Double.compare(a, b) == 0;
    }
    return Objects.equals(expected, actual) || Objects.equals(exact(expected), exact(actual));
  }

  /** A form in which equal values are equal objects: 5, 5L and 5.00 all become 5L. */
  static @Nullable Object exact(@Nullable Object cell) {
    if (cell instanceof Long || cell instanceof Integer) {
      return ((Number) cell).longValue();
    }
    if (cell instanceof Number number && Double.isFinite(number.doubleValue())) {
      BigDecimal value = new BigDecimal(number.toString()).stripTrailingZeros();
      boolean whole = value.scale() <= 0;
      return whole && value.toBigInteger().bitLength() < Long.SIZE ? value.longValue() : value;
    }
    if (cell instanceof Timestamp timestamp) {
      return timestamp.toLocalDateTime();
    }
    return cell instanceof Date date ? date.toLocalDate() : cell;
  }
}
