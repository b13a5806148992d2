package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.sql.internal.rel.ScalarOperator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;

/** Literals, and the expressions that have to be known before a query runs. */
final class Constants {
  private Constants() {}

  static Literal of(Context context, SqlLiteral literal) {
    if (literal instanceof SqlNumericLiteral number) {
      Optional<Literal> exact =
          number.isExact() ? ifExact(number.getValueAs(BigDecimal.class)) : Optional.empty();
      return exact.isPresent() ? exact.get() : approximate(context, number);
    }
    return switch (literal.getTypeName()) {
      case BOOLEAN -> literal.booleanValue() ? Literal.TRUE : Literal.FALSE;
      case CHAR -> Literal.of(literal.getValueAs(String.class));
      default -> Literal.nullOf(DataType.NULL);
    };
  }

  static String text(SqlNode literal) {
    return ((SqlLiteral) literal).getValueAs(String.class);
  }

  /** The expression of a resolved tree that reads no row. */
  static Optional<Expression> bound(Context context, SqlNode resolved) {
    if (!(resolved instanceof SqlCall call
        && call.getOperator() instanceof ScalarOperator operator)) {
      return Optional.empty();
    }
    List<Expression> operands = new ArrayList<>();
    for (SqlNode operand : call.getOperandList()) {
      Optional<Expression> value = bound(context, operand);
      if (value.isEmpty()) {
        return value;
      }
      operands.add(value.get());
    }
    return Optional.of(
        context.typing().noteParameters(context.at(call, () -> operator.bind(operands))));
  }

  /**
   * The value of a parsed expression. Empty only while a statement is prepared, if it has a
   * parameter or a sub-query.
   */
  static Optional<Literal> required(
      Environment environment, SqlNode parsed, String what, UnaryOperator<Expression> conversion) {
    Context context = environment.context();
    int outerReads = environment.outerReads();
    SqlNode resolved =
        Trees.ofOneRow(context, Scope.of(environment, Columns.NONE).resolve(parsed), what);
    if (environment.outerReads() != outerReads) {
      throw context.unsupported(what + " cannot read a column of the query around it.", parsed);
    }
    Optional<Expression> constant = bound(context, Trees.withoutUnnest(context, resolved, what));
    if (constant.isEmpty() && context.inputs().parameters().isEmpty()) {
      return Optional.empty();
    }
    Expression value =
        constant.orElseGet(
            () ->
                context
                    .run(
                        Select.convert(
                            From.none(context), List.of(resolved), List.of(what), null, null, null))
                    .get(0));
    Expression converted =
        context.typing().noteParameters(context.at(parsed, () -> conversion.apply(value)));
    if (hasParameter(value)) {
      return Optional.empty();
    }
    return Optional.of(
        converted instanceof Literal literal
            ? literal
            : context.at(parsed, () -> Evaluator.evaluate(converted)));
  }

  private static boolean hasParameter(Expression expression) {
    return expression instanceof Parameter
        || expression.operands().stream().anyMatch(Constants::hasParameter);
  }

  /** A number without an exponent, unless it has too many digits for any type but DOUBLE. */
  static Optional<Literal> ifExact(BigDecimal value) {
    return digits(value) <= DataType.MAX_PRECISION ? Optional.of(exact(value)) : Optional.empty();
  }

  /** As in DuckDB, the narrowest of INTEGER, BIGINT and DECIMAL. */
  private static Literal exact(BigDecimal value) {
    int bits = value.scale() > 0 ? Integer.MAX_VALUE : value.toBigInteger().bitLength();
    if (bits < Integer.SIZE) {
      return new Literal(DataType.INTEGER, value.intValue());
    }
    if (bits < Long.SIZE) {
      return Literal.of(value.longValue());
    }
    return new Literal(
        DataType.decimal(value.scale() > 0 ? digits(value) : DataType.MAX_PRECISION, value.scale()),
        value);
  }

  private static int digits(BigDecimal value) {
    return Math.max(value.precision(), value.scale() + 1);
  }

  private static Literal approximate(Context context, SqlNumericLiteral number) {
    double value = number.getValueAs(BigDecimal.class).doubleValue();
    if (Double.isInfinite(value)) {
      throw context.error(ErrorCode.OUT_OF_RANGE, "This number is too large for a DOUBLE.", number);
    }
    return Literal.of(value);
  }
}
