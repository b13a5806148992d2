package dev.paceline.plan.internal.expr;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One aggregate function over the rows of a group.
 *
 * @param distinct whether each combination of arguments counts once
 * @param filter only rows for which it is true count
 * @param order the order in which rows reach the accumulator, by columns of the input
 */
public record AggregateCall(
    AggregateFunction function,
    List<Expression> arguments,
    boolean distinct,
    Expression filter,
    List<SortKey> order)
    implements Serializable {
  public AggregateCall {
    arguments = List.copyOf(arguments);
    order = List.copyOf(order);
  }

  public static AggregateCall of(AggregateFunction function, Expression... arguments) {
    return new AggregateCall(function, List.of(arguments), false, Literal.TRUE, List.of());
  }

  /** Whether tasks can each aggregate some rows of a group, to be merged later. */
  public boolean isSplittable() {
    return !distinct && order.isEmpty() && !function.stateTypes().isEmpty();
  }

  public AggregateCall rewrite(UnaryOperator<Expression> rule) {
    return new AggregateCall(
        function, arguments.stream().map(rule).toList(), distinct, rule.apply(filter), order);
  }
}
