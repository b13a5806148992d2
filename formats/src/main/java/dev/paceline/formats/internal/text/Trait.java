package dev.paceline.formats.internal.text;

/** Something that at least one value of a column has. Sets of them are bit masks. */
public enum Trait {
  /** Neither empty nor a null marker. */
  VALUE,
  NULL_MARKER,
  /** The other spelling of its family would give another value. */
  AMBIGUOUS,
  /** A dot in a number, or between day and month. */
  DOT,
  COMMA,
  /** A number with an exponent, or one that is not finite. */
  EXPONENT,
  /** Digits around a capital E and nothing else, which may be a code. */
  BARE_EXPONENT,
  /** A whole part that does not fit in a long. */
  BEYOND_LONG,
  /** A whole part that a double would round. */
  BEYOND_DOUBLE,
  /** More digits than a double keeps. */
  MANY_DIGITS,
  /** A time of day without an offset. */
  LOCAL_TIME,
  OFFSET,
  TWO_DIGIT_YEAR,
  NANOSECONDS;

  @SuppressWarnings("EnumOrdinal") // An EnumSet for each value would be too slow.
  public int bit() {
    return 1 << ordinal();
  }
}
