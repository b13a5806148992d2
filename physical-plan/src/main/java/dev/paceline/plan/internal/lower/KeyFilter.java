package dev.paceline.plan.internal.lower;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.operator.Conjunction;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A hint from a broadcast join further up: a row whose value in {@code column} passes one of the
 * join's tests with no row of the table cannot affect the result. It may be applied anywhere on the
 * way there, or not at all, since the join itself has the last word. A key rejects rows and chunks,
 * an inequality only chunks.
 *
 * @param test its number, as in {@link JoinTable#range}
 * @param key the name of the table's key column, for EXPLAIN; null for an inequality
 */
record KeyFilter(int column, LazyBroadcast<JoinTable> table, int test, @Nullable String key)
    implements Serializable {
  KeyFilter at(int otherColumn) {
    return new KeyFilter(otherColumn, table, test, key);
  }

  /** The filters whose column is, as stored, a plain column of the input to some expressions. */
  static List<KeyFilter> below(List<KeyFilter> filters, IntFunction<Expression> expressionOf) {
    List<KeyFilter> moved = new ArrayList<>();
    for (KeyFilter filter : filters) {
      if (Expressions.storedAs(expressionOf.apply(filter.column())) instanceof ColumnRef column) {
        moved.add(filter.at(column.index()));
      }
    }
    return moved;
  }

  /** Appends one step for a condition and the filters, if there is anything to test. */
  static Flow apply(Flow flow, Expression condition, List<KeyFilter> offered) {
    List<KeyFilter> filters = offered.stream().filter(filter -> filter.key() != null).toList();
    if (filters.isEmpty() && condition.equals(Literal.TRUE)) {
      return flow;
    }
    return flow.reading(filters.stream().map(KeyFilter::table).toList())
        .thenInOrder(
            "filter",
            (task, input) -> {
              List<RowSelector> hints = new ArrayList<>();
              filters.forEach(
                  filter ->
                      hints.add(
                          filter.table().value(task).newFilter(filter.test(), filter.column())));
              return input.map(new Conjunction(condition, hints)::filter);
            })
        .shownAs(() -> describe(flow.sql(), condition, filters));
  }

  private static String describe(
      ExpressionText sql, Expression condition, List<KeyFilter> filters) {
    StringJoiner parts = new StringJoiner("; ", "Filter ", "");
    if (!condition.equals(Literal.TRUE)) {
      parts.add(sql.of(condition));
    }
    filters.forEach(
        filter -> parts.add(sql.column(filter.column()) + " among broadcast " + filter.key()));
    return parts.toString();
  }
}
