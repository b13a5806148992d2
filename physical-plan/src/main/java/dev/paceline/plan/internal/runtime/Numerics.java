package dev.paceline.plan.internal.runtime;

import dev.paceline.columnar.internal.CalendarLimits;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;

/** The checked steps of arithmetic and numeric casts that generated code does not spell out. */
public final class Numerics {
  private static final Int128[] POWERS_OF_TEN = new Int128[DataType.MAX_PRECISION + 1];

  /** Whole numbers up to this are exact as doubles, as are powers of ten up to the next. */
  private static final long MAX_EXACT_DOUBLE = 1L << 53;

  private static final int MAX_EXACT_POWER = 18;

  static {
    Arrays.setAll(POWERS_OF_TEN, exponent -> Int128.of(BigInteger.TEN.pow(exponent)));
  }

  private Numerics() {}

  public static Int128 powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }

  /** The least stored value of a type of integral storage, or the least long if that is greater. */
  public static long min(DataType type) {
    return switch (type.kind()) {
      case NULL, BOOLEAN, TIME -> 0;
      case DECIMAL -> type.mayExceedLong() ? Long.MIN_VALUE : -max(type);
      case DATE -> CalendarLimits.MIN_DAY;
      case TIMESTAMP -> CalendarLimits.MIN_MICROS;
      default -> ~max(type);
    };
  }

  /**
   * The greatest stored value of a type of integral storage, or the greatest long if that is less.
   */
  public static long max(DataType type) {
    return switch (type.kind()) {
      case NULL -> 0;
      case BOOLEAN -> 1;
      case TINYINT -> Byte.MAX_VALUE;
      case SMALLINT -> Short.MAX_VALUE;
      case INTEGER, INTERVAL_MONTHS -> Integer.MAX_VALUE;
      case DECIMAL ->
          type.mayExceedLong() ? Long.MAX_VALUE : powerOfTen(type.precision()).low() - 1;
      case DATE -> CalendarLimits.MAX_DAY;
      case TIME -> JavaValues.MICROS_PER_DAY - 1;
      case TIMESTAMP -> CalendarLimits.MAX_MICROS;
      default -> Long.MAX_VALUE;
    };
  }

  public static long add(long left, long right, DataType type) {
    long sum = left + right;
    if (((left ^ sum) & (right ^ sum)) < 0) {
      throw outOfRange(Int128.of(left).add(Int128.of(right)), type);
    }
    return sum;
  }

  public static long subtract(long left, long right, DataType type) {
    long difference = left - right;
    if (((left ^ right) & (left ^ difference)) < 0) {
      throw outOfRange(Int128.of(left).subtract(Int128.of(right)), type);
    }
    return difference;
  }

  public static long multiply(long left, long right, DataType type) {
    long product = left * right;
    if (Math.multiplyHigh(left, right) != product >> 63) {
      throw outOfRange(Int128.product(left, right), type);
    }
    return product;
  }

  public static Int128 add(Int128 left, Int128 right, DataType type) {
    try {
      return left.add(right);
    } catch (ArithmeticException overflow) {
      throw outOfRange(left.toBigInteger().add(right.toBigInteger()), type);
    }
  }

  public static Int128 subtract(Int128 left, Int128 right, DataType type) {
    return add(left, right.negate(), type);
  }

  public static Int128 multiply(Int128 left, Int128 right, DataType type) {
    try {
      return left.multiply(right);
    } catch (ArithmeticException overflow) {
      throw outOfRange(left.toBigInteger().multiply(right.toBigInteger()), type);
    }
  }

  /** Checks a value against the bounds of its type, which the caller has looked up once. */
  public static long within(long value, long min, long max, DataType type) {
    if (value < min || value > max) {
      throw outOfRange(Int128.of(value), type);
    }
    return value;
  }

  /** Checks a value against its type, which may be of any integral kind. */
  public static Int128 within(Int128 value, DataType type) {
    boolean fits;
    if (type.mayExceedLong()) {
      Int128 limit = powerOfTen(type.precision());
      fits =
          value.fitsLong() || (value.compareTo(limit) < 0 && value.compareTo(limit.negate()) > 0);
    } else {
      fits = value.fitsLong() && value.low() >= min(type) && value.low() <= max(type);
    }
    if (!fits) {
      throw outOfRange(value, type);
    }
    return value;
  }

  /** Divides by a power of ten, rounding halves away from zero. */
  public static long divideRounding(long value, long power) {
    long remainder = value % power;
    return value / power + (Math.abs(remainder) >= power / 2 ? Long.signum(remainder) : 0);
  }

  /** Moves stored digits from one scale to that of the type. */
  public static Int128 rescale(Int128 digits, int scale, DataType type) {
    return type.scale() >= scale
        ? within(multiply(digits, powerOfTen(type.scale() - scale), type), type)
        : fromDecimal(digits.toDecimal(scale), type);
  }

  /** The stored digits of a value, rounded to the type's scale. */
  public static Int128 fromDecimal(BigDecimal value, DataType type) {
    BigInteger digits = value.setScale(type.scale(), RoundingMode.HALF_UP).unscaledValue();
    if (digits.bitLength() >= 128) {
      throw outOfRange(digits, type);
    }
    return within(Int128.of(digits), type);
  }

  /** The stored digits of a floating value, for an integer or decimal type. */
  public static Int128 fromDouble(double value, DataType type) {
    if (!Double.isFinite(value)) {
      throw outOfRange(ValueText.format(value), type);
    }
    if (type.scale() <= MAX_EXACT_POWER) {
      double scaled = value * powerOfTen(type.scale()).low();
      if (Math.abs(scaled) < MAX_EXACT_DOUBLE) {
        long whole =
            type.isInteger()
                ? (long) Math.rint(scaled)
                : (long) Math.signum(scaled) * Math.round(Math.abs(scaled));
        return within(Int128.of(whole), type);
      }
    }
    return fromDecimal(type.scale() == 0 ? new BigDecimal(value) : BigDecimal.valueOf(value), type);
  }

  /** The double nearest to a decimal. */
  public static double toDouble(long digits, int scale) {
    return digits > -MAX_EXACT_DOUBLE && digits < MAX_EXACT_DOUBLE && scale <= MAX_EXACT_POWER
        ? (double) digits / powerOfTen(scale).low()
        : BigDecimal.valueOf(digits, scale).doubleValue();
  }

  public static double toDouble(Int128 digits, int scale) {
    return digits.fitsLong()
        ? toDouble(digits.low(), scale)
        : digits.toDecimal(scale).doubleValue();
  }

  public static double toReal(double value) {
    float rounded = (float) value;
    if (Float.isInfinite(rounded) && !Double.isInfinite(value)) {
      throw outOfRange(ValueText.format(value), DataType.REAL);
    }
    return rounded;
  }

  /** SQL's order: NaN equals itself and is above all else, and the two zeros are equal. */
  public static int compare(double left, double right) {
    return left < right ? -1 : left > right ? 1 : Double.compare(left + 0.0, right + 0.0);
  }

  /** Has the sign of a comparison, and is never the least long. It takes no branch. */
  public static long order(long left, long right) {
    long difference = left - right;
    long less = (difference ^ ((left ^ right) & (difference ^ left))) >> 63;
    return less | ((difference | -difference) >>> 63);
  }

  /** Has the sign of {@link #compare}. It takes no branch that depends on the outcome. */
  public static long order(double left, double right) {
    // Adding zero turns a negative zero, whose bits are the least long, into a positive one.
    double difference = left - right + 0.0;
    return Double.isNaN(difference) ? compare(left, right) : Double.doubleToRawLongBits(difference);
  }

  /** Bits whose order as longs is that of {@link #compare}. */
  public static long sortableBits(double value) {
    return flipIfNegative(keyBits(value));
  }

  /** Bits that are the same for exactly the doubles that {@link #compare} calls equal. */
  public static long keyBits(double value) {
    return Double.doubleToLongBits(value + 0.0);
  }

  /** A signed long in the order of {@link Double#compare}, which tells the two zeros apart. */
  public static long orderedBits(double value) {
    return flipIfNegative(Double.doubleToLongBits(value));
  }

  public static double fromOrderedBits(long bits) {
    return Double.longBitsToDouble(flipIfNegative(bits));
  }

  private static long flipIfNegative(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  private static QueryException outOfRange(Int128 digits, DataType type) {
    return outOfRange(digits.toBigInteger(), type);
  }

  private static QueryException outOfRange(BigInteger digits, DataType type) {
    return type.isNumeric()
        ? outOfRange(new BigDecimal(digits, type.scale()).toPlainString(), type)
        : new QueryException(
            ErrorCode.OUT_OF_RANGE, "The result is out of range for " + type + ".");
  }

  private static QueryException outOfRange(String value, DataType type) {
    return new QueryException(
        ErrorCode.OUT_OF_RANGE,
        "Overflow: %s is out of range for %s. Cast to a wider type, such as %s."
            .formatted(value, type, type.isInteger() ? "DECIMAL(38,0) or DOUBLE" : "DOUBLE"));
  }
}
