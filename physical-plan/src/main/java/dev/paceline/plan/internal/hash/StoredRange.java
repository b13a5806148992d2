package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.IntegerColumn;

/**
 * The stored values, both ends included, that a probing row must have in some column of whole
 * numbers to find a match in a {@link JoinTable}.
 */
public record StoredRange(long min, long max) {
  /** Says nothing, and so also serves a column of any other storage. */
  public static final StoredRange ALL = new StoredRange(Long.MIN_VALUE, Long.MAX_VALUE);

  /** The values that are not above all of the given ones, or else not below all of them. */
  public static StoredRange reaching(IntegerColumn values, boolean fromBelow) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int row = 0; row < values.length(); row++) {
      if (!values.isNull(row)) {
        min = Math.min(min, values.getLong(row));
        max = Math.max(max, values.getLong(row));
      }
    }
    return fromBelow ? new StoredRange(Long.MIN_VALUE, max) : new StoredRange(min, Long.MAX_VALUE);
  }

  public boolean overlaps(long from, long to) {
    return from <= max && to >= min;
  }
}
