package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.DataType;

/**
 * The ways to read a column's text. Sets of them are bit masks, as each value narrows down the set
 * that its column can still have.
 */
public enum Spelling {
  BOOLEAN,
  /** 1,234.5 */
  POINT_NUMBER,
  /** 1.234,5 */
  COMMA_NUMBER,
  /** Dates and timestamps in which 03/04/2024 is in March. */
  MONTH_FIRST,
  /** Dates and timestamps in which 03/04/2024 is in April. */
  DAY_FIRST,
  TIME,
  TEXT;

  public static final int NUMBERS = POINT_NUMBER.bit() | COMMA_NUMBER.bit();
  public static final int DATES = MONTH_FIRST.bit() | DAY_FIRST.bit();
  public static final int ALL = 2 * TEXT.bit() - 1;

  @SuppressWarnings("EnumOrdinal") // An EnumSet for each value would be too slow.
  public int bit() {
    return 1 << ordinal();
  }

  public boolean isIn(int spellings) {
    return (spellings & bit()) != 0;
  }

  /** This spelling and the one, if any, that reads the same kind of value another way. */
  public int family() {
    return isIn(NUMBERS) ? NUMBERS : isIn(DATES) ? DATES : bit();
  }

  public static Spelling firstOf(int spellings) {
    return values()[Integer.numberOfTrailingZeros(spellings)];
  }

  /** The spellings that give a type, or none if text cannot be read as it. */
  public static int giving(DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> BOOLEAN.bit();
      case TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL, REAL, DOUBLE -> NUMBERS;
      case DATE, TIMESTAMP -> DATES;
      case TIME -> TIME.bit();
      case VARCHAR -> TEXT.bit();
      case NULL, INTERVAL_MONTHS, INTERVAL_MICROS -> 0;
    };
  }
}
