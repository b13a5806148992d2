package dev.paceline.formats.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.JavaValues;
import java.io.Serializable;
import java.util.Arrays;

/** Inclusive bounds, as the objects of {@link JavaValues}. Text is ordered by code point. */
public record ValueRange(Object min, Object max) implements Serializable {
  /** The narrowest range that holds this one and another of the same type. */
  public ValueRange union(ValueRange other) {
    return new ValueRange(
        compare(other.min, min) < 0 ? other.min : min,
        compare(other.max, max) > 0 ? other.max : max);
  }

  /** Compares two values of one type in the order that ranges use. */
  @SuppressWarnings("unchecked") // Every other object of JavaValues is comparable with its kind.
  public static int compare(Object left, Object right) {
    if (left instanceof String text) {
      return Arrays.compareUnsigned(text.getBytes(UTF_8), ((String) right).getBytes(UTF_8));
    }
    if (left instanceof java.time.Period months) {
      return Long.compare(months.toTotalMonths(), ((java.time.Period) right).toTotalMonths());
    }
    return ((Comparable<Object>) left).compareTo(right);
  }
}
