package dev.paceline.formats.internal.text;

import java.time.Year;

/** Calendar arithmetic without the objects and exceptions of {@code java.time}. */
final class Days {
  static final int INVALID = Integer.MIN_VALUE;

  private static final int[] BEFORE_MONTH = {
    0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365
  };
  private static final int FROM_YEAR_ONE_TO_1970 = 719_162;

  private Days() {}

  /** The days since 1970-01-01, or {@link #INVALID} if there is no such date. */
  static int sinceEpoch(int year, int month, int day) {
    if (year < 1 || month < 1 || month > 12 || day < 1) {
      return INVALID;
    }
    if (day > BEFORE_MONTH[month] - BEFORE_MONTH[month - 1]
        && !(month == 2 && day == 29 && Year.isLeap(year))) {
      return INVALID;
    }
    // The years whose 29 February, if they have one, is past.
    int years = year - ((month - 3) >>> 31);
    int leapDays = years / 4 - years / 100 + years / 400;
    return 365 * (year - 1) + leapDays + BEFORE_MONTH[month - 1] + day - 1 - FROM_YEAR_ONE_TO_1970;
  }
}
