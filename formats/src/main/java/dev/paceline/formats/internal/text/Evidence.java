package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.DataType;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What some of a column's values prove about its type. It adds up over chunks and files.
 *
 * @param possible the {@link Spelling}s that read every value
 * @param storedFor the spellings under which the values as they were stored are right. If the
 *     column ends up with another, the text must be scanned again.
 * @param traits a set of {@link Trait}s
 * @param scale the most digits after a number's decimal mark
 * @param wholeDigits the most digits before it
 */
public record Evidence(int possible, int storedFor, int traits, int scale, int wholeDigits)
    implements Serializable {

  /** Plain fractions of more places than this are doubles. */
  static final int MAX_EXACT_SCALE = 4;

  public Evidence {
    boolean floating = (traits & Trait.EXPONENT.bit()) != 0 || scale > MAX_EXACT_SCALE;
    boolean noNumericTypeHoldsAll =
        floating
            ? (traits & Trait.BEYOND_DOUBLE.bit()) != 0
            : wholeDigits + scale > DataType.MAX_PRECISION;
    if (noNumericTypeHoldsAll && Spelling.TEXT.isIn(possible)) {
      possible &= ~Spelling.NUMBERS;
    }
  }

  /**
   * Adds the evidence of later rows. Only a declared column, which cannot fall back to text, can
   * run out of spellings; then the earlier rows decide.
   */
  public Evidence and(Evidence later) {
    int common = possible & later.possible;
    return new Evidence(
        common == 0 ? possible : common,
        storedFor & later.storedFor,
        traits | later.traits,
        Math.max(scale, later.scale),
        Math.max(wholeDigits, later.wholeDigits));
  }

  /** The evidence after a scan with a spelling that other files called for. */
  public Evidence afterForced(@Nullable Spelling spelling, Evidence scanned) {
    Evidence shape = spelling == Spelling.TEXT ? this : scanned;
    return new Evidence(possible, scanned.storedFor, shape.traits, shape.scale, shape.wholeDigits);
  }

  public boolean has(Trait trait) {
    return (traits & trait.bit()) != 0;
  }

  /** Whether the stored values are right under some spelling that is still possible. */
  public boolean isConsistent() {
    return (possible & storedFor) != 0;
  }

  /** The type that all stored values widen to, provided that they are consistent. */
  public DataType storedType() {
    return type(Spelling.firstOf(possible & storedFor));
  }

  public DataType type(Spelling spelling) {
    return switch (spelling) {
      case BOOLEAN -> DataType.BOOLEAN;
      case POINT_NUMBER, COMMA_NUMBER -> numericType();
      case MONTH_FIRST, DAY_FIRST ->
          has(Trait.LOCAL_TIME) || has(Trait.OFFSET) ? DataType.TIMESTAMP : DataType.DATE;
      case TIME -> DataType.TIME;
      case TEXT -> DataType.VARCHAR;
    };
  }

  private DataType numericType() {
    if (has(Trait.EXPONENT) || scale > MAX_EXACT_SCALE) {
      return DataType.DOUBLE;
    }
    if (scale == 0 && !has(Trait.BEYOND_LONG)) {
      return DataType.BIGINT;
    }
    boolean fitsLong = wholeDigits + scale <= DataType.MAX_LONG_PRECISION;
    return DataType.decimal(fitsLong ? DataType.MAX_LONG_PRECISION : DataType.MAX_PRECISION, scale);
  }

  /** Whether both spellings of a family read every value, and disagree on some. */
  public boolean isUndecided() {
    int typed = possible & ~Spelling.TEXT.bit();
    return has(Trait.AMBIGUOUS) && (typed == Spelling.NUMBERS || typed == Spelling.DATES);
  }

  /**
   * The spelling that the values prove, or else the likeliest.
   *
   * @param continental whether the file has semicolons, as where 1,5 and 31/12 are usual
   */
  public Spelling spelling(boolean continental) {
    int typed = possible & ~Spelling.TEXT.bit();
    if (typed == 0 || (!has(Trait.VALUE) && Spelling.TEXT.isIn(possible))) {
      return Spelling.TEXT;
    }
    if (typed == Spelling.NUMBERS && continental && has(Trait.COMMA)) {
      return Spelling.COMMA_NUMBER;
    }
    if (typed == Spelling.DATES && (continental || has(Trait.DOT))) {
      return Spelling.DAY_FIRST;
    }
    return Spelling.firstOf(typed);
  }
}
