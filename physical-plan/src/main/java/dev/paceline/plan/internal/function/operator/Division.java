package dev.paceline.plan.internal.function.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import java.math.BigInteger;

/** The steps of the dividing operators, for each way that numbers are stored. */
public final class Division {
  private Division() {}

  public static double quotient(double dividend, double divisor) {
    return dividend / divisor;
  }

  public static double checkedQuotient(double dividend, double divisor) {
    if (divisor == 0) {
      throw Failures.divisionByZero();
    }
    return dividend / divisor;
  }

  public static double remainder(double dividend, double divisor) {
    return dividend % divisor;
  }

  public static long wholeQuotient(long dividend, long divisor, @Bound DataType type) {
    if (fitInts(dividend, divisor)) {
      return (int) dividend / (int) divisor;
    }
    if (divisor == 0) {
      throw Failures.divisionByZero();
    }
    if (divisor == -1 && dividend == Numerics.min(type)) {
      throw Failures.outOfRange("//", type);
    }
    return dividend / divisor;
  }

  public static long wholeRemainder(long dividend, long divisor) {
    if (fitInts(dividend, divisor)) {
      return (int) dividend % (int) divisor;
    }
    if (divisor == 0) {
      throw Failures.divisionByZero();
    }
    return dividend % divisor;
  }

  /** Many processors divide ints several times faster than longs. */
  private static boolean fitInts(long dividend, long divisor) {
    return (dividend | divisor | (divisor - 1)) >>> 31 == 0;
  }

  public static Int128 wideQuotient(Int128 dividend, Int128 divisor, @Bound DataType type) {
    return fitLongs(dividend, divisor)
        ? Int128.of(wholeQuotient(dividend.low(), divisor.low(), type))
        : Int128.of(dividend.toBigInteger().divide(nonZero(divisor)));
  }

  public static Int128 wideRemainder(Int128 dividend, Int128 divisor) {
    return fitLongs(dividend, divisor)
        ? Int128.of(wholeRemainder(dividend.low(), divisor.low()))
        : Int128.of(dividend.toBigInteger().remainder(nonZero(divisor)));
  }

  private static boolean fitLongs(Int128 dividend, Int128 divisor) {
    return dividend.fitsLong() && divisor.fitsLong() && dividend.low() != Long.MIN_VALUE;
  }

  private static BigInteger nonZero(Int128 divisor) {
    if (divisor.equals(Int128.ZERO)) {
      throw Failures.divisionByZero();
    }
    return divisor.toBigInteger();
  }
}
