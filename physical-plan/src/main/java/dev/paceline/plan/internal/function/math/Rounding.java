package dev.paceline.plan.internal.function.math;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import java.io.Serializable;
import java.math.RoundingMode;
import java.util.List;

/** The functions that round. Exact numbers stay exact, and lose the places that are cut. */
public final class Rounding {
  /** Beyond this many places either way, every exact number is unchanged or zero. */
  private static final int MAX_PLACES = 80;

  private static final double[] POWERS_OF_TEN = new double[310];

  static {
    for (int exponent = 0; exponent < POWERS_OF_TEN.length; exponent++) {
      POWERS_OF_TEN[exponent] = Math.pow(10, exponent);
    }
  }

  /** How to round, and for an exact number, from which scale to which type. */
  public record Rule(RoundingMode mode, int scale, DataType type) implements Serializable {}

  private Rounding() {}

  @SqlFunction(
      value = "round(x NUMBER, places BIGINT = 0) -> as x",
      doc = "Rounds halves away from zero. Negative places round to tens, hundreds and so on.")
  @SqlFunction(
      value = "round_even roundbankers(x NUMBER, places BIGINT = 0) -> as x",
      doc = "Rounds halves to the even neighbour.")
  @SqlFunction(
      value = "trunc truncate(x NUMBER, places BIGINT = 0) -> as x",
      doc = "Rounds towards zero.")
  public static Expression round(String name, Expression value, Expression places) {
    RoundingMode mode =
        switch (name) {
          case "round" -> RoundingMode.HALF_UP;
          case "round_even" -> RoundingMode.HALF_EVEN;
          default -> RoundingMode.DOWN;
        };
    return rounded(name, value, places, mode);
  }

  @SqlFunction(value = "floor(x NUMBER) -> as x", doc = "Rounds down. An integer gives a DOUBLE.")
  @SqlFunction(
      value = "ceil ceiling(x NUMBER) -> as x",
      doc = "Rounds up. An integer gives a DOUBLE.")
  public static Expression toWhole(String name, Expression value) {
    if (value.type().isInteger()) {
      return Casts.cast(value, DataType.DOUBLE);
    }
    return value.type().isFloating()
        ? Invocations.call(name, Math.class, name, value.type(), value)
        : rounded(
            name,
            value,
            Literal.of(0),
            name.equals("floor") ? RoundingMode.FLOOR : RoundingMode.CEILING);
  }

  private static Expression rounded(
      String name, Expression value, Expression places, RoundingMode mode) {
    DataType from = value.type();
    int scale = from.scale();
    if (from.isExactNumeric()
        && places instanceof Literal known
        && known.value() instanceof Long n) {
      if (n >= from.scale()) {
        return value;
      }
      scale = (int) Math.max(0, n);
    }
    // One more digit before the point, as 99.9 may become 100.
    DataType type =
        from.isFloating()
            ? DataType.DOUBLE
            : from.isDecimal()
                ? Coercions.decimal(
                    Math.max(from.precision() - scale, Coercions.wholeDigits(from) + 1), scale)
                : from;
    Expression call =
        Invocations.fold(
            new Call(
                name,
                Invocations.method(Rounding.class, from.isFloating() ? "floating" : "exact"),
                List.of(value, places),
                List.of(new Rule(mode, from.scale(), type)),
                type,
                true));
    return from.isFloating() ? Casts.cast(call, from) : call;
  }

  public static double floating(double value, long places, @Bound Rule rule) {
    int limit = POWERS_OF_TEN.length - 1;
    double power = POWERS_OF_TEN[(int) Math.abs(Math.max(-limit, Math.min(limit, places)))];
    if (places < 0) {
      double rounded = whole(value / power, rule.mode) * power;
      return Double.isFinite(rounded) || !Double.isFinite(value) ? rounded : 0;
    }
    double rounded = whole(value * power, rule.mode) / power;
    return Double.isFinite(rounded) ? rounded : value;
  }

  private static double whole(double value, RoundingMode mode) {
    if (mode == RoundingMode.DOWN) {
      return value < 0 ? Math.ceil(value) : Math.floor(value);
    }
    double even = Math.rint(value);
    boolean away = mode == RoundingMode.HALF_UP && Math.abs(even - value) == 0.5;
    return away ? value + Math.copySign(0.5, value) : even;
  }

  public static Int128 exact(Int128 digits, long places, @Bound Rule rule) {
    int kept = (int) Math.max(-MAX_PLACES, Math.min(rule.scale, places));
    if (!digits.fitsLong() || rule.scale - kept > DataType.MAX_LONG_PRECISION) {
      return Numerics.fromDecimal(
          digits.toDecimal(rule.scale).setScale(kept, rule.mode), rule.type);
    }
    long units = divide(digits.low(), Numerics.powerOfTen(rule.scale - kept).low(), rule.mode);
    return Numerics.within(
        Int128.product(units, Numerics.powerOfTen(rule.type.scale() - kept).low()), rule.type);
  }

  private static long divide(long value, long power, RoundingMode mode) {
    long quotient = value / power;
    long remainder = value - quotient * power;
    long excessOverHalf = 2 * Math.abs(remainder) - power;
    boolean away =
        switch (mode) {
          case HALF_UP -> excessOverHalf >= 0;
          case HALF_EVEN -> excessOverHalf + (quotient & 1) > 0;
          case FLOOR -> remainder < 0;
          case CEILING -> remainder > 0;
          default -> false;
        };
    return away ? quotient + Long.signum(remainder) : quotient;
  }

  @SqlFunction(value = "even(x DOUBLE) -> DOUBLE", doc = "Rounds away from zero to an even number.")
  public static double even(double value) {
    double whole = Math.ceil(Math.abs(value));
    return Math.copySign(whole % 2 == 1 ? whole + 1 : whole, value);
  }
}
