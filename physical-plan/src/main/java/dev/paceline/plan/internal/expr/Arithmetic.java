package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;

/**
 * Arithmetic on stored values, which fails if the result is outside the range of {@code type}.
 *
 * <p>Operands and result share a storage, and their units must work out: a sum needs equal scales
 * and a product has the sum of its operands' scales. So it also adds days to a DATE, or subtracts
 * two TIMESTAMPs.
 */
public record Arithmetic(Operator operator, Expression left, Expression right, DataType type)
    implements Expression {
  /** The operators, with the symbols that SQL and Java share. */
  public enum Operator {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*");

    private final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }

    public String symbol() {
      return symbol;
    }
  }

  public Arithmetic {
    int leftScale = left.type().scale();
    int rightScale = right.type().scale();
    boolean scalesFit =
        operator == Operator.MULTIPLY
            ? leftScale + rightScale == type.scale()
            : leftScale == type.scale() && rightScale == type.scale();
    if (!scalesFit
        || left.type().storage() != type.storage()
        || right.type().storage() != type.storage()) {
      throw new IllegalArgumentException(
          "%s %s %s cannot give %s".formatted(left.type(), operator.symbol(), right.type(), type));
    }
  }

  @Override
  public List<Expression> operands() {
    return List.of(left, right);
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return new Arithmetic(operator, operands.get(0), operands.get(1), type);
  }
}
