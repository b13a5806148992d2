package dev.paceline.columnar.internal;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * A signed 128-bit whole number. Unlike a BigInteger it holds no array, so the JIT compiler can
 * keep it in registers. Arithmetic throws {@link ArithmeticException} on overflow.
 */
public record Int128(long high, long low) implements Comparable<Int128>, Serializable {
  public static final Int128 ZERO = of(0);

  public static Int128 of(long value) {
    return new Int128(value >> 63, value);
  }

  public static Int128 of(BigInteger value) {
    return new Int128(value.shiftRight(64).longValueExact(), value.longValue());
  }

  public static Int128 product(long left, long right) {
    return new Int128(Math.multiplyHigh(left, right), left * right);
  }

  public boolean fitsLong() {
    return high == low >> 63;
  }

  public Int128 add(Int128 other) {
    long sum = low + other.low;
    long carry = ((low & other.low) | ((low | other.low) & ~sum)) >>> 63;
    long upper = high + other.high + carry;
    if (((high ^ upper) & (other.high ^ upper)) < 0) {
      throw new ArithmeticException("128-bit overflow");
    }
    return new Int128(upper, sum);
  }

  public Int128 negate() {
    return new Int128(low == 0 ? Math.negateExact(high) : ~high, -low);
  }

  public Int128 subtract(Int128 other) {
    return add(other.negate());
  }

  public Int128 multiply(Int128 other) {
    return fitsLong() && other.fitsLong()
        ? product(low, other.low)
        : of(toBigInteger().multiply(other.toBigInteger()));
  }

  public BigInteger toBigInteger() {
    if (fitsLong()) {
      return BigInteger.valueOf(low);
    }
    // The low word is unsigned: read as signed, it has borrowed one from the high word.
    BigInteger upper = BigInteger.valueOf(high).add(BigInteger.valueOf(low >>> 63));
    return upper.shiftLeft(64).add(BigInteger.valueOf(low));
  }

  public BigDecimal toDecimal(int scale) {
    return fitsLong() ? BigDecimal.valueOf(low, scale) : new BigDecimal(toBigInteger(), scale);
  }

  @Override
  public int compareTo(Int128 other) {
    return high != other.high
        ? Long.compare(high, other.high)
        : Long.compareUnsigned(low, other.low);
  }
}
