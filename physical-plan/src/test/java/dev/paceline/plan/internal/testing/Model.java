package dev.paceline.plan.internal.testing;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.Try;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** SQL's meaning on rows of Java objects, written for clarity, to check the engine against. */
public final class Model {
  private Model() {}

  public static List<List<Object>> rows(List<DataType> types, List<Batch> batches) {
    List<List<Object>> rows = new ArrayList<>();
    for (Batch batch : batches) {
      for (int row = 0; row < batch.rowCount(); row++) {
        List<Object> values = new ArrayList<>();
        for (int column = 0; column < types.size(); column++) {
          values.add(JavaValues.get(batch.column(column), types.get(column), row));
        }
        rows.add(values);
      }
    }
    return rows;
  }

  /** The form in which values that SQL calls equal are equal in Java. */
  public static Object canonical(Object value) {
    return value instanceof Double number ? (Object) (number + 0.0) : value;
  }

  /** The value of an expression; overflow is an {@link ArithmeticException}. */
  public static Object evaluate(Expression expression, List<Object> row) {
    if (expression instanceof ColumnRef column) {
      return row.get(column.index());
    } else if (expression instanceof Literal literal) {
      return literal.value();
    } else if (expression instanceof Case choice) {
      return evaluate(
          choice.branches().stream()
              .filter(branch -> Objects.equals(evaluate(branch.condition(), row), true))
              .findFirst()
              .map(Case.Branch::result)
              .orElse(choice.otherwise()),
          row);
    } else if (expression instanceof Coalesce coalesce) {
      return coalesce.operands().stream()
          .map(operand -> evaluate(operand, row))
          .filter(Objects::nonNull)
          .findFirst()
          .orElse(null);
    } else if (expression instanceof Try attempt) {
      attempt.operand().operands().forEach(operand -> evaluate(operand, row));
      try {
        return evaluate(attempt.operand(), row);
      } catch (ArithmeticException overflow) {
        return null;
      }
    } else if (expression instanceof Logical logical) {
      Boolean decisive = logical.operator() == Logical.Operator.OR;
      Boolean result = !decisive;
      for (Expression operand : logical.operands()) {
        Object value = evaluate(operand, row);
        if (decisive.equals(value)) {
          return decisive;
        }
        result = value == null ? null : result;
      }
      return result;
    }
    return apply(
        expression, expression.operands().stream().map(operand -> evaluate(operand, row)).toList());
  }

  private static Object apply(Expression expression, List<Object> values) {
    Object first = values.get(0);
    boolean anyNull = values.stream().anyMatch(Objects::isNull);
    if (expression instanceof IsNull) {
      return anyNull;
    } else if (anyNull) {
      boolean nullSafe =
          expression instanceof Comparison comparison
              && comparison.operator() == Comparison.Operator.NOT_DISTINCT;
      return nullSafe ? (Object) (first == null && values.get(1) == null) : null;
    } else if (expression instanceof Not) {
      return !(Boolean) first;
    } else if (expression instanceof InList in) {
      return in.items().stream().anyMatch(item -> compare(first, item.value()) == 0);
    } else if (expression instanceof NumericCast cast) {
      return cast.type().isFloating()
          ? (Object) exact(first).doubleValue()
          : fit(exact(first), cast.type());
    } else if (expression instanceof Comparison comparison) {
      int order = compare(first, values.get(1));
      return switch (comparison.operator()) {
        case EQUAL, NOT_DISTINCT -> order == 0;
        case NOT_EQUAL -> order != 0;
        case LESS -> order < 0;
        case LESS_OR_EQUAL -> order <= 0;
        case GREATER -> order > 0;
        case GREATER_OR_EQUAL -> order >= 0;
      };
    }
    Arithmetic.Operator operator = ((Arithmetic) expression).operator();
    if (first instanceof Double left && values.get(1) instanceof Double right) {
      return switch (operator) {
        case ADD -> left + right;
        case SUBTRACT -> left - right;
        case MULTIPLY -> left * right;
      };
    }
    return fit(
        switch (operator) {
          case ADD -> exact(first).add(exact(values.get(1)));
          case SUBTRACT -> exact(first).subtract(exact(values.get(1)));
          case MULTIPLY -> exact(first).multiply(exact(values.get(1)));
        },
        expression.type());
  }

  public static int compare(Object left, Object right) {
    if (left instanceof String a && right instanceof String b) {
      return Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());
    } else if (left instanceof Double a && right instanceof Double b) {
      return Double.compare(a + 0.0, b + 0.0);
    } else if (left instanceof Boolean a && right instanceof Boolean b) {
      return a.compareTo(b);
    }
    return exact(left).compareTo(exact(right));
  }

  public static BigDecimal exact(Object number) {
    return new BigDecimal(number.toString());
  }

  private static Object fit(BigDecimal value, DataType type) {
    BigDecimal rounded = value.setScale(type.scale(), RoundingMode.HALF_UP);
    return switch (type.kind()) {
      case TINYINT -> (Object) rounded.byteValueExact();
      case INTEGER -> (Object) rounded.intValueExact();
      case BIGINT -> (Object) rounded.longValueExact();
      default -> {
        if (rounded.precision() > type.precision()) {
          throw new ArithmeticException("too many digits");
        }
        yield rounded;
      }
    };
  }
}
