package dev.paceline.columnar.internal;

import java.time.LocalDate;

/**
 * The first and last DATE and TIMESTAMP. Whatever makes such values must keep them within these.
 */
public final class CalendarLimits {
  /** The last year whose microseconds since 1970 all fit in a long. The first is the year 1. */
  public static final int MAX_YEAR = 294_246;

  public static final long MIN_DAY = LocalDate.of(1, 1, 1).toEpochDay();
  public static final long MAX_DAY = LocalDate.of(MAX_YEAR, 12, 31).toEpochDay();
  public static final long MIN_MICROS = MIN_DAY * JavaValues.MICROS_PER_DAY;
  public static final long MAX_MICROS = (MAX_DAY + 1) * JavaValues.MICROS_PER_DAY - 1;

  private CalendarLimits() {}
}
