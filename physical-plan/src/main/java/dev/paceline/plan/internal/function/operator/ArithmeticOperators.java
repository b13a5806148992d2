package dev.paceline.plan.internal.function.operator;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Arithmetic.Operator;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.plan.internal.function.list.ListFunctions;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.text.Edits;
import java.math.BigDecimal;
import java.util.List;

/**
 * The arithmetic operators. A decimal result has all the digits that its operands could need, up to
 * 38; kernels work out for themselves when a long will do.
 */
public final class ArithmeticOperators {
  private ArithmeticOperators() {}

  @SqlFunction(
      value = "+ add(a ANY, b ANY) -> common type",
      doc = "Adds numbers or intervals, days to a date, or an interval to a date or time.")
  public static Expression add(Expression left, Expression right) {
    return sum(Operator.ADD, left, right);
  }

  @SqlFunction(
      value = "- subtract(a ANY, b ANY) -> common type",
      doc = "Subtracts. Two dates give a number of days, two timestamps an interval.")
  public static Expression subtract(Expression left, Expression right) {
    return sum(Operator.SUBTRACT, left, right);
  }

  private static Expression sum(Operator operator, Expression left, Expression right) {
    if (TemporalOperators.applyTo(left, right)) {
      return TemporalOperators.sum(operator, left, right);
    }
    Numbers numbers = Numbers.of(operator.symbol(), left, right);
    DataType common = numbers.common();
    DataType type =
        common.isDecimal()
            ? Coercions.decimal(Coercions.wholeDigits(common) + 1, common.scale())
            : common;
    return new Arithmetic(operator, numbers.leftAs(type), numbers.rightAs(type), type);
  }

  @SqlFunction(
      value = "+(x ANY) -> as x",
      doc = "The value itself. Quoted text is read as a number.")
  public static Expression plus(Expression value) {
    return Coercions.isQuoted(value) ? Casts.cast(value, DataType.DOUBLE) : value;
  }

  @SqlFunction(value = "-(x NUMBER) -> as x", doc = "Negates a number.")
  @SqlFunction(value = "-(x INTERVAL) -> as x", doc = "Negates an interval.")
  public static Expression negate(Expression value) {
    DataType type = value.type();
    if (type.equals(MixedInterval.TYPE)) {
      return TemporalOperators.product(value, Literal.of(-1));
    }
    if (type.isFloating()) {
      return Invocations.call("-", ArithmeticOperators.class, "negated", type, value);
    }
    if (value instanceof Literal literal && literal.value() instanceof Number number) {
      BigDecimal negated = new BigDecimal(number.toString()).negate();
      DataType exact = DataType.decimal(DataType.MAX_PRECISION, type.scale());
      return Casts.cast(new Literal(exact, negated), type);
    }
    return new Arithmetic(Operator.SUBTRACT, Casts.zero(type), value, type);
  }

  public static double negated(double value) {
    return -value;
  }

  @SqlFunction(
      value = "* multiply(a ANY, b ANY) -> common type",
      doc = "Multiplies numbers, or an interval by a number. The scales of decimals add up.")
  public static Expression multiply(Expression left, Expression right) {
    if (TemporalOperators.applyTo(left, right)) {
      return TemporalOperators.product(left, right);
    }
    Numbers numbers = Numbers.of("*", left, right);
    DataType type = numbers.common();
    if (type.isDecimal()) {
      DataType a = numbers.left().type();
      DataType b = numbers.right().type();
      int scale = a.scale() + b.scale();
      if (scale <= DataType.MAX_PRECISION) {
        type = Coercions.decimal(Coercions.wholeDigits(a) + Coercions.wholeDigits(b), scale);
        return new Arithmetic(Operator.MULTIPLY, numbers.left(), numbers.right(), type);
      }
      type = DataType.DOUBLE;
    }
    return new Arithmetic(Operator.MULTIPLY, numbers.leftAs(type), numbers.rightAs(type), type);
  }

  @SqlFunction(
      value = "/(a ANY, b ANY) -> DOUBLE",
      doc = "Divides numbers or intervals. `7 / 2` is 3.5 and `1 / 0` is infinity.")
  public static Expression divide(Expression left, Expression right) {
    return TemporalOperators.applyTo(left, right)
        ? TemporalOperators.quotient(left, right)
        : floating("/", "quotient", Numbers.of("/", left, right));
  }

  @SqlFunction(
      value = "// divide(a ANY, b ANY) -> common type",
      doc = "Divides, and for whole numbers drops the fraction. A zero divisor is an error.")
  public static Expression divideWhole(Expression left, Expression right) {
    if (TemporalOperators.applyTo(left, right)) {
      return TemporalOperators.quotient(left, right);
    }
    Numbers numbers = Numbers.of("//", left, right);
    if (!Coercions.isWhole(numbers.left().type()) || !Coercions.isWhole(numbers.right().type())) {
      return floating("//", "checkedQuotient", numbers);
    }
    DataType type = numbers.common();
    String method = type.mayExceedLong() ? "wideQuotient" : "wholeQuotient";
    return Invocations.typedCall(
        "//", Division.class, method, type, numbers.left(), numbers.right());
  }

  @SqlFunction(
      value = "% mod(a ANY, b ANY) -> common type",
      doc = "The remainder, with the sign of a. An exact zero divisor is an error.")
  public static Expression remainder(Expression left, Expression right) {
    Numbers numbers = Numbers.of("%", left, right);
    DataType type = numbers.common();
    if (type.isFloating()) {
      return floating("%", "remainder", numbers);
    }
    String method = type.mayExceedLong() ? "wideRemainder" : "wholeRemainder";
    return Invocations.call(
        "%", Division.class, method, type, numbers.leftAs(type), numbers.rightAs(type));
  }

  private static Expression floating(String symbol, String method, Numbers numbers) {
    DataType type = numbers.common().isFloating() ? numbers.common() : DataType.DOUBLE;
    Expression result =
        Invocations.call(
            symbol,
            Division.class,
            method,
            DataType.DOUBLE,
            numbers.leftAs(type),
            numbers.rightAs(type));
    return Casts.cast(result, type);
  }

  @SqlFunction(
      value = "||(a ANY, b ANY) -> VARCHAR",
      doc = "Joins two lists, or else as text. NULL if either is.")
  public static Expression join(Expression left, Expression right) {
    if (ListType.is(left.type()) || ListType.is(right.type())) {
      return ListFunctions.joined(List.of(left, right));
    }
    return Edits.joinAll(List.of(left, right));
  }

  static QueryException cannotApply(String symbol, Expression left, Expression right) {
    return Failures.mismatch(
        "The operator %s cannot take %s and %s. %s"
            .formatted(
                symbol,
                left.type(),
                right.type(),
                symbol.equals("+") && left.type().equals(DataType.VARCHAR)
                    ? "Use || to join texts, or cast them to numbers."
                    : "Add a cast."));
  }

  /** Two numeric operands, of which at most one had to take its type from the other. */
  private record Numbers(Expression left, Expression right) {
    static Numbers of(String symbol, Expression left, Expression right) {
      Numbers numbers = new Numbers(adapted(left, right), adapted(right, left));
      if (!numbers.left.type().isNumeric() || !numbers.right.type().isNumeric()) {
        throw cannotApply(symbol, left, right);
      }
      return numbers;
    }

    private static Expression adapted(Expression operand, Expression other) {
      if (Coercions.isUntyped(operand)) {
        return Casts.cast(operand, other.type().isNumeric() ? other.type() : DataType.BIGINT);
      }
      if (!Coercions.isQuoted(operand) || !other.type().isNumeric()) {
        return operand;
      }
      // The other operand's type would round away the fraction of 1 + '2.5'.
      Expression exact = Casts.cast(operand, other.type());
      Expression floating = Casts.cast(operand, DataType.DOUBLE);
      return Casts.cast(exact, DataType.DOUBLE).equals(floating) ? exact : floating;
    }

    DataType common() {
      return Coercions.commonNumber(left.type(), right.type());
    }

    Expression leftAs(DataType type) {
      return Coercions.storedAs(left, type);
    }

    Expression rightAs(DataType type) {
      return Coercions.storedAs(right, type);
    }
  }
}
