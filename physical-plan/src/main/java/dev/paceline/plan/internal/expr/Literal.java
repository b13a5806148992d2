package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.JavaValues;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A constant, as one of the objects of {@link JavaValues}. */
public record Literal(DataType type, @Nullable Object value) implements Expression {
  public static final Literal TRUE = new Literal(DataType.BOOLEAN, true);
  public static final Literal FALSE = new Literal(DataType.BOOLEAN, false);

  public static Literal of(long value) {
    return new Literal(DataType.BIGINT, value);
  }

  public static Literal of(double value) {
    return new Literal(DataType.DOUBLE, value);
  }

  public static Literal of(String value) {
    return new Literal(DataType.VARCHAR, value);
  }

  public static Literal nullOf(DataType type) {
    return new Literal(type, null);
  }

  /** How a value of integral storage is stored; zero for null. */
  public Int128 stored() {
    if (value == null) {
      return Int128.ZERO;
    }
    return type.isDecimal()
        ? JavaValues.unscaled(type, (BigDecimal) value)
        : Int128.of(JavaValues.toLong(type, value));
  }

  @Override
  public boolean nullable() {
    return value == null;
  }

  @Override
  public List<Expression> operands() {
    return List.of();
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return this;
  }
}
