package dev.paceline.plan.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.Try;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * How many bits, sign included, the values of an integral expression can need. It starts from the
 * encodings of the columns at hand, not from their types, which is what lets a product of
 * DECIMAL(18) columns run on plain longs with no overflow check.
 */
final class Widths {
  private static final int WIDE = 2 * Long.SIZE;

  private final Map<Integer, ColumnLayout> layouts;
  private final IdentityHashMap<Expression, Integer> known = new IdentityHashMap<>();

  Widths(Map<Integer, ColumnLayout> layouts) {
    this.layouts = layouts;
  }

  /** The bits of a value that has passed its type's range check. */
  int of(Expression expression) {
    Integer bits = known.get(expression);
    if (bits == null) {
      bits = Math.min(unchecked(expression), holding(expression.type()));
      known.put(expression, bits);
    }
    return bits;
  }

  /** The bits of a value before the check. */
  int unchecked(Expression expression) {
    if (expression instanceof ColumnRef column) {
      return requireNonNull(layouts.get(column.index())).bits();
    }
    if (expression instanceof Literal literal) {
      // Rounded up, so that literals of similar size share a kernel.
      int bits = bitsOf(literal.stored());
      return Math.max(Byte.SIZE, 2 * Integer.highestOneBit(bits - 1));
    }
    if (expression instanceof Arithmetic arithmetic) {
      int left = of(arithmetic.left());
      int right = of(arithmetic.right());
      return arithmetic.operator() == Arithmetic.Operator.MULTIPLY
          ? left + right
          : Math.max(left, right) + 1;
    }
    if (expression instanceof NumericCast cast && !cast.operand().type().isFloating()) {
      int addedDigits = cast.type().scale() - cast.operand().type().scale();
      return of(cast.operand())
          + (addedDigits > 0 ? bitsOf(Numerics.powerOfTen(addedDigits)) - 1 : 0);
    }
    if (expression instanceof Case choice) {
      return choice.branches().stream()
          .mapToInt(branch -> of(branch.result()))
          .reduce(of(choice.otherwise()), Math::max);
    }
    if (expression instanceof Coalesce || expression instanceof Try) {
      return expression.operands().stream().mapToInt(this::of).reduce(0, Math::max);
    }
    if (expression instanceof Call call
        && (call.method().returnType() == long.class || call.method().returnType() == Long.class)) {
      return Long.SIZE;
    }
    return WIDE;
  }

  /** Whether a result needs no check against the range of its type. */
  boolean isSurelyInRange(Expression expression) {
    DataType type = expression.type();
    int safeBits =
        type.isDecimal()
            ? bitsOf(Numerics.powerOfTen(type.precision())) - 1
            : Numerics.min(type) == 0
                ? 0
                : type.isInteger() ? holding(type) : bitsOf(Int128.of(Numerics.min(type))) - 1;
    return unchecked(expression) <= safeBits;
  }

  /** The Java type that generated code holds the expression's values in. */
  Class<?> javaType(Expression expression) {
    return switch (expression.type().storage()) {
      case TEXT -> Text.class;
      case FLOATING -> double.class;
      case INTEGRAL -> of(expression) > Long.SIZE ? Int128.class : long.class;
    };
  }

  private static int holding(DataType type) {
    return bitsOf(
        type.isDecimal() ? Numerics.powerOfTen(type.precision()) : Int128.of(Numerics.max(type)));
  }

  private static int bitsOf(Int128 value) {
    long sign = value.high() >> 63;
    return value.high() != sign
        ? WIDE + 1 - Long.numberOfLeadingZeros(value.high() ^ sign)
        : Long.SIZE + 1 - Long.numberOfLeadingZeros(value.low() ^ sign);
  }
}
