package dev.paceline.sql.internal.validate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.rel.OuterValue;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.rel.UnnestOperator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;

/**
 * Asks the function registry for the type of each call in a statement, and notes the type that each
 * parameter is given on the way.
 */
public final class Typing {
  private final FunctionRegistry functions;
  private final Map<Integer, DataType> parameterTypes = new HashMap<>();

  public Typing(FunctionRegistry functions) {
    this.functions = functions;
  }

  /** The type NULL for a parameter whose place says nothing of its type. */
  public DataType parameterType(int index) {
    return parameterTypes.getOrDefault(index, DataType.NULL);
  }

  /** Notes the types of the parameters in a bound expression. */
  public Expression noteParameters(Expression bound) {
    if (bound instanceof Parameter parameter && !parameter.type().equals(DataType.NULL)) {
      parameterTypes.putIfAbsent(parameter.index(), parameter.type());
    }
    bound.operands().forEach(this::noteParameters);
    return bound;
  }

  /** Stands for a value of which only the type is known. */
  static Expression anyOf(DataType type) {
    return new ColumnRef(0, type, true);
  }

  /** What stands for a call, given what stands for its operands: a constant, or {@link #anyOf}. */
  Expression of(SqlOperator operator, List<Expression> operands) {
    if (operator instanceof ScalarOperator scalar) {
      Expression bound = noteParameters(scalar.bind(operands));
      return (bound instanceof Literal
              || bound instanceof Parameter
              || isFixedNumber(bound, operands))
          ? bound
          : anyOf(bound.type());
    }
    return anyOf(typeOf(operator, operands));
  }

  /** Such as {@code 1 - 0.05}, which a quantile needs to know as its fraction. */
  private static boolean isFixedNumber(Expression bound, List<Expression> operands) {
    return (bound instanceof Arithmetic || bound instanceof NumericCast || bound instanceof Call)
        && bound.type().isNumeric()
        && !operands.isEmpty()
        && operands.stream()
            .noneMatch(operand -> operand instanceof ColumnRef || operand instanceof Parameter);
  }

  private DataType typeOf(SqlOperator operator, List<Expression> operands) {
    if (operator instanceof OuterValue outer) {
      return outer.type();
    }
    if (operator instanceof UnnestOperator unnest) {
      return unnest.typeFor(operands.get(0).type());
    }
    if (operator instanceof WindowOperator window) {
      return functions.typeOf(window.getName(), operands.subList(0, window.shape().arguments()));
    }
    if (operator instanceof SubQueryOperator subQuery) {
      List<DataType> columns = RelTypes.dataTypes(subQuery.query().getRowType());
      for (int i = 0; i < operands.size(); i++) {
        noteParameters(functions.bind("=", List.of(operands.get(i), anyOf(columns.get(i)))));
      }
      return subQuery.test() == SqlKind.SCALAR_QUERY ? columns.get(0) : DataType.BOOLEAN;
    }
    if (operator instanceof AggregateOperator) {
      return operator.kind == SqlKind.GROUPING
          ? DataType.BIGINT
          : functions.typeOf(operator.getName(), operands);
    }
    return operands.isEmpty() ? DataType.BOOLEAN : operands.get(0).type();
  }
}
