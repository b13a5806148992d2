package dev.paceline.columnar.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class Int128PropertyTest {
  @Provide
  Arbitrary<BigInteger> numbers() {
    BigInteger limit = BigInteger.TEN.pow(38);
    return Arbitraries.oneOf(
        Arbitraries.bigIntegers().between(limit.negate(), limit),
        Arbitraries.longs().map(BigInteger::valueOf));
  }

  @Property(seed = "1")
  void arithmeticIsExactOrOverflows(
      @ForAll("numbers") BigInteger left, @ForAll("numbers") BigInteger right) {
    Int128 a = Int128.of(left);
    Int128 b = Int128.of(right);

    assertThat(Integer.signum(a.compareTo(b))).isEqualTo(left.compareTo(right));
    check(() -> a.add(b), left.add(right));
    check(() -> a.subtract(b), left.subtract(right));
    check(() -> a.multiply(b), left.multiply(right));
  }

  private static void check(Supplier<Int128> actual, BigInteger expected) {
    if (expected.bitLength() < 128) {
      assertThat(actual.get().toBigInteger()).isEqualTo(expected);
    } else {
      assertThatThrownBy(actual::get).isInstanceOf(ArithmeticException.class);
    }
  }
}
