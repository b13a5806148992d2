package dev.paceline.plan.internal.function.math;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;

/** Functions of whole numbers and their bits. */
public final class Integers {
  /** The factorial of the next number has more than 38 digits. */
  private static final int MAX_FACTORIAL = 33;

  private Integers() {}

  @SqlFunction(
      value = "gcd greatest_common_divisor(a BIGINT, b BIGINT) -> BIGINT",
      doc = "The greatest common divisor.")
  public static long gcd(long a, long b) {
    while (b != 0) {
      long remainder = a % b;
      a = b;
      b = remainder;
    }
    return Reals.exactAbs(a, DataType.BIGINT);
  }

  @SqlFunction(
      value = "lcm least_common_multiple(a BIGINT, b BIGINT) -> BIGINT",
      doc = "The least common multiple.")
  public static long lcm(long a, long b) {
    return a == 0 || b == 0
        ? 0
        : Reals.exactAbs(Numerics.multiply(a / gcd(a, b), b, DataType.BIGINT), DataType.BIGINT);
  }

  @SqlFunction(value = "factorial(n BIGINT) -> DECIMAL", doc = "The product of 1 to n, up to 33.")
  public static Expression factorial(String name, Expression n) {
    return Invocations.call(
        name, Integers.class, "productUpTo", DataType.decimal(DataType.MAX_PRECISION, 0), n);
  }

  public static Int128 productUpTo(long n) {
    if (n < 0 || n > MAX_FACTORIAL) {
      throw new QueryException(
          ErrorCode.OUT_OF_RANGE, "factorial takes 0 to " + MAX_FACTORIAL + ", not " + n + ".");
    }
    Int128 product = Int128.of(1);
    for (long factor = 2; factor <= n; factor++) {
      product = product.multiply(Int128.of(factor));
    }
    return product;
  }

  @SqlFunction(value = "&(a WHOLE, b WHOLE) -> common type", doc = "The bits that are set in both.")
  @SqlFunction(
      value = "|(a WHOLE, b WHOLE) -> common type",
      doc = "The bits that are set in either.")
  @SqlFunction(value = "xor(a WHOLE, b WHOLE) -> common type", doc = "The bits that differ.")
  @SqlFunction(
      value = ">>(x WHOLE, bits WHOLE) -> common type",
      doc = "Shifts right, keeping the sign.")
  public static Expression bitwise(String name, Expression left, Expression right) {
    String method =
        switch (name) {
          case "&" -> "and";
          case "|" -> "or";
          case ">>" -> "shiftRight";
          default -> "xor";
        };
    return Invocations.call(name, Integers.class, method, bitsOf(left, right), left, right);
  }

  @SqlFunction(
      value = "<<(x WHOLE, bits WHOLE) -> common type",
      doc = "Shifts left; overflow is an error.")
  public static Expression shift(String name, Expression value, Expression bits) {
    return Invocations.typedCall(
        name, Integers.class, "shiftLeft", bitsOf(value, bits), value, bits);
  }

  @SqlFunction(value = "bit_not(x WHOLE) -> as x", doc = "Flips every bit.")
  public static Expression not(Expression value) {
    return bitwise("xor", value, new Literal(DataType.TINYINT, (byte) -1));
  }

  @SqlFunction(value = "bit_count(x WHOLE) -> TINYINT", doc = "The number of set bits in x's type.")
  public static Expression bitCount(String name, Expression value) {
    long mask = 2 * Numerics.max(bitsOf(value, value)) + 1;
    return Invocations.call(
        name, Integers.class, "count", DataType.TINYINT, value, Literal.of(mask));
  }

  private static DataType bitsOf(Expression left, Expression right) {
    DataType common = Coercions.commonNumber(left.type(), right.type());
    return common.isInteger() ? common : DataType.BIGINT;
  }

  public static long and(long left, long right) {
    return left & right;
  }

  public static long or(long left, long right) {
    return left | right;
  }

  public static long xor(long left, long right) {
    return left ^ right;
  }

  public static long count(long value, long mask) {
    return Long.bitCount(value & mask);
  }

  public static long shiftRight(long value, long bits) {
    return bits < 0 || bits >= Long.SIZE ? 0 : value >> bits;
  }

  public static long shiftLeft(long value, long bits, @Bound DataType type) {
    if (value < 0 || bits < 0 || value > shiftRight(Numerics.max(type), bits)) {
      throw Failures.outOfRange(value + " << " + bits, type);
    }
    return value << bits;
  }
}
