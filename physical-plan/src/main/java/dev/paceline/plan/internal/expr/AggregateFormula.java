package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A SQL aggregate as an expression over simpler ones, so that {@code sum(x)}, {@code avg(x)} and
 * {@code count(x)} in one query share their work.
 *
 * @param result its column references are indexes into {@code calls}
 * @param nullIfZero a count; where it is zero the value is null and {@code result} is not evaluated
 */
public record AggregateFormula(
    List<AggregateCall> calls, Expression result, Optional<AggregateCall> nullIfZero) {
  public AggregateFormula {
    calls = List.copyOf(calls);
  }

  /** The value of a single call. */
  public static AggregateFormula of(AggregateCall call) {
    return new AggregateFormula(List.of(call), resultOf(call, 0), Optional.empty());
  }

  /** A reference to the result of the call that has the given index. */
  public static ColumnRef resultOf(AggregateCall call, int index) {
    return new ColumnRef(index, call.function().resultType(), call.function().nullable());
  }

  public DataType type() {
    return result.type();
  }

  /** Applies DISTINCT, FILTER and ORDER BY. */
  public AggregateFormula with(boolean distinct, Expression filter, List<SortKey> order) {
    UnaryOperator<AggregateCall> modified =
        call -> new AggregateCall(call.function(), call.arguments(), distinct, filter, order);
    return new AggregateFormula(
        calls.stream().map(modified).toList(), result, nullIfZero.map(modified));
  }

  /** The value, given an expression for the result of each call. */
  public Expression expand(Function<AggregateCall, Expression> resultOfCall) {
    Expression value =
        Expressions.substitute(result, call -> resultOfCall.apply(calls.get(call.index())));
    if (nullIfZero.isEmpty()) {
      return value;
    }
    Expression any =
        new Comparison(
            Comparison.Operator.GREATER, resultOfCall.apply(nullIfZero.get()), Literal.of(0));
    return Case.of(any, value, Literal.nullOf(type()));
  }
}
