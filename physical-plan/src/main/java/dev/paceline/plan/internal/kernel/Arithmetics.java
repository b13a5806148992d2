package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.runtime.Numerics;
import java.util.Locale;

/**
 * Writes arithmetic and numeric casts, each with no more checks than its {@link Widths} call for.
 */
final class Arithmetics {
  private Arithmetics() {}

  static SqlValue arithmetic(Site site, Arithmetic expression, SqlValue left, SqlValue right) {
    DataType type = expression.type();
    String symbol = expression.operator().symbol();
    Condition isNull = site.code().declare(left.isNull().or(right.isNull()));
    if (type.isFloating()) {
      Term result = left.term().apply(symbol, right.term());
      Term rounded =
          type.kind() == DataType.Kind.REAL ? result.cast(float.class).cast(double.class) : result;
      return new SqlValue(site.code().declare(rounded), isNull);
    }
    if (site.widths().unchecked(expression) <= Long.SIZE) {
      return checked(site, expression, isNull, left.term().apply(symbol, right.term()));
    }
    Class<?> width =
        type.mayExceedLong() || left.isWide() || right.isWide() ? Int128.class : long.class;
    String method = expression.operator().name().toLowerCase(Locale.ROOT);
    Term result =
        numerics(width, method, left.as(width), right.as(width), typeOf(site, expression));
    return site.unlessNull(
        isNull, site.widths().javaType(expression), () -> within(site, expression, result));
  }

  static SqlValue cast(Site site, NumericCast cast, SqlValue operand) {
    DataType from = cast.operand().type();
    DataType to = cast.type();
    Condition isNull = operand.isNull();
    if (to.isFloating()) {
      Term value = toDouble(from, operand);
      return site.unlessNull(
          isNull,
          double.class,
          () -> to.kind() == DataType.Kind.REAL ? numerics(double.class, "toReal", value) : value);
    }
    int addedDigits = to.scale() - from.scale();
    if (!from.isFloating()
        && !operand.isWide()
        && site.widths().unchecked(cast) <= Long.SIZE
        && Math.abs(addedDigits) <= DataType.MAX_LONG_PRECISION) {
      Term power = Term.of(Numerics.powerOfTen(Math.abs(addedDigits)).low());
      Term rescaled =
          addedDigits == 0
              ? operand.term()
              : addedDigits > 0
                  ? operand.term().apply("*", power)
                  : numerics(long.class, "divideRounding", operand.term(), power);
      return checked(site, cast, isNull, rescaled);
    }
    Class<?> result = site.widths().javaType(cast);
    return site.unlessNull(
        isNull, result, () -> new SqlValue(wideCast(site, cast, operand), isNull).as(result));
  }

  private static Term toDouble(DataType from, SqlValue operand) {
    return from.isFloating() || (from.scale() == 0 && !operand.isWide())
        ? operand.term().cast(double.class)
        : numerics(double.class, "toDouble", operand.term(), Term.of(from.scale()));
  }

  private static Term wideCast(Site site, NumericCast cast, SqlValue operand) {
    DataType from = cast.operand().type();
    Term type = typeOf(site, cast);
    if (from.isFloating()) {
      return numerics(Int128.class, "fromDouble", operand.term(), type);
    }
    return numerics(Int128.class, "rescale", operand.as(Int128.class), Term.of(from.scale()), type);
  }

  /** A long that has not overflowed, but may be outside its type. */
  private static SqlValue checked(Site site, Expression expression, Condition isNull, Term value) {
    return site.widths().isSurelyInRange(expression)
        ? new SqlValue(site.code().declare(value), isNull)
        : site.unlessNull(isNull, long.class, () -> within(site, expression, value));
  }

  private static Term within(Site site, Expression expression, Term value) {
    DataType type = expression.type();
    if (value.type() == Int128.class) {
      Term checked = numerics(Int128.class, "within", value, typeOf(site, expression));
      return new SqlValue(checked, Condition.NEVER).as(site.widths().javaType(expression));
    }
    return Numerics.min(type) == Long.MIN_VALUE
        ? value
        : numerics(
            long.class,
            "within",
            value,
            Term.of(Numerics.min(type)),
            Term.of(Numerics.max(type)),
            typeOf(site, expression));
  }

  private static Term typeOf(Site site, Expression expression) {
    return site.object(DataType.class, expression.type());
  }

  private static Term numerics(Class<?> result, String method, Term... arguments) {
    return Term.callStatic(result, Numerics.class, method, arguments);
  }
}
