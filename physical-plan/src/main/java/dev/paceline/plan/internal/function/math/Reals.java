package dev.paceline.plan.internal.function.math;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Functions of real numbers. Outside its domain a function gives NaN or infinity, as in DuckDB. */
public final class Reals {
  private static final double LN_2 = Math.log(2);

  /** Above this, the square of a number swamps the one that is added to it. */
  private static final double LARGE = 0x1p28;

  private Reals() {}

  @SqlFunction(value = "abs(x NUMBER) -> as x", doc = "The absolute value.")
  public static Expression abs(Expression value) {
    DataType type = value.type();
    if (type.isFloating()) {
      return Invocations.call("abs", Reals.class, "floatingAbs", type, value);
    }
    return type.mayExceedLong()
        ? Invocations.call("abs", Reals.class, "wideAbs", type, value)
        : Invocations.typedCall("abs", Reals.class, "exactAbs", type, value);
  }

  public static double floatingAbs(double value) {
    return Math.abs(value);
  }

  public static Int128 wideAbs(Int128 value) {
    return value.high() < 0 ? value.negate() : value;
  }

  public static long exactAbs(long value, @Bound DataType type) {
    if (value <= Byte.MIN_VALUE && type.isInteger() && value == Numerics.min(type)) {
      throw Failures.outOfRange("abs", type);
    }
    return Math.abs(value);
  }

  @SqlFunction(value = "sign(x DOUBLE) -> TINYINT", doc = "-1, 0 or 1.")
  public static long sign(double value) {
    return (long) Math.signum(value);
  }

  @SqlFunction(value = "sqrt(x DOUBLE) -> DOUBLE", doc = "The square root.")
  @SqlFunction(value = "cbrt(x DOUBLE) -> DOUBLE", doc = "The cube root.")
  @SqlFunction(value = "exp(x DOUBLE) -> DOUBLE", doc = "e to the power x.")
  @SqlFunction(value = "log10 log(x DOUBLE) -> DOUBLE", doc = "The logarithm to base 10.")
  @SqlFunction(value = "sin(radians DOUBLE) -> DOUBLE", doc = "The sine.")
  @SqlFunction(value = "cos(radians DOUBLE) -> DOUBLE", doc = "The cosine.")
  @SqlFunction(value = "tan(radians DOUBLE) -> DOUBLE", doc = "The tangent.")
  @SqlFunction(value = "asin(x DOUBLE) -> DOUBLE", doc = "The inverse sine.")
  @SqlFunction(value = "acos(x DOUBLE) -> DOUBLE", doc = "The inverse cosine.")
  @SqlFunction(value = "atan(x DOUBLE) -> DOUBLE", doc = "The inverse tangent.")
  @SqlFunction(
      value = "atan2(y DOUBLE, x DOUBLE) -> DOUBLE",
      doc = "The angle of the point (x, y).")
  @SqlFunction(value = "sinh(x DOUBLE) -> DOUBLE", doc = "The hyperbolic sine.")
  @SqlFunction(value = "cosh(x DOUBLE) -> DOUBLE", doc = "The hyperbolic cosine.")
  @SqlFunction(value = "tanh(x DOUBLE) -> DOUBLE", doc = "The hyperbolic tangent.")
  public static Expression ofJava(String name, List<Expression> arguments) {
    return Invocations.call(
        name, Math.class, name, DataType.DOUBLE, arguments.toArray(Expression[]::new));
  }

  @SqlFunction(value = "pow power ^ **(x DOUBLE, y DOUBLE) -> DOUBLE", doc = "x to the power y.")
  public static double power(double base, double exponent) {
    // Java has NaN for these, where IEEE 754 has one.
    boolean isOne = base == 1 || (base == -1 && Double.isInfinite(exponent));
    return isOne ? 1 : Math.pow(base, exponent);
  }

  @SqlFunction(value = "ln(x DOUBLE) -> DOUBLE", doc = "The natural logarithm.")
  public static double ln(double value) {
    return Math.log(value);
  }

  @SqlFunction(value = "log2(x DOUBLE) -> DOUBLE", doc = "The logarithm to base 2.")
  public static double log2(double value) {
    // With the exponent taken out first, powers of two come out exact.
    int exponent = Math.getExponent(value * Math.sqrt(2));
    return exponent + Math.log(Math.scalb(value, -exponent)) / LN_2;
  }

  @SqlFunction(value = "log(base DOUBLE, x DOUBLE) -> DOUBLE", doc = "The logarithm to a base.")
  public static double log(double base, double value) {
    return Math.log10(value) / Math.log10(base);
  }

  @SqlFunction(value = "cot(radians DOUBLE) -> DOUBLE", doc = "The cotangent.")
  public static double cot(double radians) {
    return 1 / Math.tan(radians);
  }

  @SqlFunction(value = "asinh(x DOUBLE) -> DOUBLE", doc = "The inverse hyperbolic sine.")
  public static double asinh(double value) {
    double x = Math.abs(value);
    return Math.copySign(
        x > LARGE ? Math.log(x) + LN_2 : Math.log1p(x + x * x / (1 + Math.sqrt(1 + x * x))), value);
  }

  @SqlFunction(value = "acosh(x DOUBLE) -> DOUBLE", doc = "The inverse hyperbolic cosine.")
  public static double acosh(double x) {
    return x > LARGE ? Math.log(x) + LN_2 : Math.log1p(x - 1 + Math.sqrt(x - 1) * Math.sqrt(x + 1));
  }

  @SqlFunction(value = "atanh(x DOUBLE) -> DOUBLE", doc = "The inverse hyperbolic tangent.")
  public static double atanh(double x) {
    return (Math.log1p(x) - Math.log1p(-x)) / 2;
  }

  @SqlFunction(value = "pi() -> DOUBLE", doc = "The number pi.")
  public static double pi() {
    return Math.PI;
  }

  @SqlFunction(value = "degrees(radians DOUBLE) -> DOUBLE", doc = "An angle in degrees.")
  public static double degrees(double radians) {
    return Math.toDegrees(radians);
  }

  @SqlFunction(value = "radians(degrees DOUBLE) -> DOUBLE", doc = "An angle in radians.")
  public static double radians(double degrees) {
    return Math.toRadians(degrees);
  }

  @SqlFunction(value = "fdiv(x DOUBLE, y DOUBLE) -> DOUBLE", doc = "The quotient, rounded down.")
  public static double floorDivide(double dividend, double divisor) {
    return Math.floor(dividend / divisor);
  }

  @SqlFunction(
      value = "fmod(x DOUBLE, y DOUBLE) -> DOUBLE",
      doc = "The remainder, with the sign of y.")
  public static double floorRemainder(double dividend, double divisor) {
    return dividend - divisor * floorDivide(dividend, divisor);
  }

  @SqlFunction(value = "isnan(x DOUBLE) -> BOOLEAN", doc = "Whether x is NaN.")
  public static boolean isNan(double value) {
    return Double.isNaN(value);
  }

  @SqlFunction(value = "isinf(x DOUBLE) -> BOOLEAN", doc = "Whether x is infinite.")
  public static boolean isInfinite(double value) {
    return Double.isInfinite(value);
  }

  @SqlFunction(
      value = "isfinite(x DOUBLE) -> BOOLEAN",
      doc = "Whether x is neither NaN nor infinite.")
  public static boolean isFinite(double value) {
    return Double.isFinite(value);
  }

  @SqlFunction(
      value = "width_bucket(x DOUBLE, low DOUBLE, high DOUBLE, buckets INTEGER) -> BIGINT",
      doc = "The bucket of x among equal ones from low to high; 0 before them, buckets + 1 after.")
  public static long widthBucket(double value, double low, double high, long buckets) {
    if (buckets <= 0 || low == high || !Double.isFinite(high - low) || Double.isNaN(value)) {
      throw Failures.invalid(
          "width_bucket needs a number, two different finite bounds and at least one bucket.");
    }
    double bucket = Math.floor((value - low) * buckets / (high - low)) + 1;
    return Math.max(0, Math.min(buckets + 1, (long) bucket));
  }

  @SqlFunction(
      value = "random rand() -> DOUBLE",
      doc = "A random number from 0 up to but not including 1.",
      deterministic = false)
  public static double random() {
    return ThreadLocalRandom.current().nextDouble();
  }
}
