package dev.paceline.sql.internal.optimizer.physical;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Ordering;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where the columns of a logical plan are in the rows of a physical one. */
final class Layout {
  private final List<ColumnRef> columns;
  private final Schema schema;
  private final Map<Integer, Integer> positions = new HashMap<>();

  Layout(List<ColumnRef> columns, Schema schema) {
    this.columns = columns;
    this.schema = schema;
    for (int i = 0; i < columns.size(); i++) {
      positions.put(columns.get(i).index(), i);
    }
  }

  List<ColumnRef> columns() {
    return columns;
  }

  Layout concat(Layout other) {
    return new Layout(Lists.concat(columns, other.columns), schema.concat(other.schema));
  }

  int positionOf(int id) {
    return requireNonNull(positions.get(id), "A column is read where no input supplies it");
  }

  List<Integer> positionsOf(List<ColumnRef> wanted) {
    return Lists.map(wanted, column -> positionOf(column.index()));
  }

  /** The expression over positions, simplified again now that it is known which can be null. */
  Expression bind(Expression expression) {
    return Expressions.rewrite(
        expression,
        node ->
            node instanceof ColumnRef column
                ? ColumnRef.of(schema, positionOf(column.index()))
                : Simplifier.simplifyNode(node));
  }

  List<SortKey> bind(List<Ordering> order) {
    return Lists.map(
        order,
        key -> new SortKey(positionOf(key.column().index()), key.descending(), key.nullsFirst()));
  }

  AggregateCall bind(AggregateCall call) {
    return new AggregateCall(
        call.function(),
        Lists.map(call.arguments(), this::bind),
        call.distinct(),
        bind(call.filter()),
        Lists.map(
            call.order(),
            key -> new SortKey(positionOf(key.column()), key.descending(), key.nullsFirst())));
  }
}
