package dev.paceline.formats.internal.text;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;

/** Calendar arithmetic without the objects and exceptions of {@code java.time}. */
final class Days {
  static final int INVALID = Integer.MIN_VALUE;

  /** The calendar repeats itself after 400 years. */
  private static final int CYCLE_YEARS = 400;

  private static final int CYCLE_DAYS = 146_097;
  private static final int FIRST_YEAR = 1800;

  /** The day on which each month starts, through one cycle and to the start of the next. */
  private static final int[] MONTH_STARTS = monthStarts();

  private Days() {}

  private static int[] monthStarts() {
    int[] starts = new int[12 * CYCLE_YEARS + 1];
    starts[0] = (int) LocalDate.of(FIRST_YEAR, 1, 1).toEpochDay();
    for (int month = 0; month < 12 * CYCLE_YEARS; month++) {
      starts[month + 1] =
          starts[month] + Month.of(month % 12 + 1).length(Year.isLeap(FIRST_YEAR + month / 12));
    }
    return starts;
  }

  /** The days since 1970-01-01, or {@link #INVALID} if there is no such date. */
  static int sinceEpoch(int year, int month, int day) {
    if (year < 1 || month < 1 || month > 12 || day < 1) {
      return INVALID;
    }
    int years = year - FIRST_YEAR;
    int cycles = years >= 0 && years < CYCLE_YEARS ? 0 : Math.floorDiv(years, CYCLE_YEARS);
    int index = 12 * (years - cycles * CYCLE_YEARS) + month - 1;
    int days = MONTH_STARTS[index] + day - 1;
    return days < MONTH_STARTS[index + 1] ? days + cycles * CYCLE_DAYS : INVALID;
  }
}
