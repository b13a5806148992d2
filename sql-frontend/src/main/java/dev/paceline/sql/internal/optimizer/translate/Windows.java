package dev.paceline.sql.internal.optimizer.translate;

import static java.util.Objects.requireNonNull;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.window.Frame;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Ordering;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import dev.paceline.sql.internal.rel.AggregateOperator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;

/** Collects the window functions of a projection. Those that see rows alike share a node. */
final class Windows {
  private record Arrangement(List<ColumnRef> partition, List<Ordering> order) {}

  private final RelTranslator rels;
  private final RelStack plan;
  private final Map<Arrangement, Map<WindowRel.Use, ColumnRef>> pending = new LinkedHashMap<>();

  Windows(RelTranslator rels, RelStack plan) {
    this.rels = rels;
    this.plan = plan;
  }

  /** The column that will hold the function's value once the windows are {@link #flush flushed}. */
  ColumnRef add(RexOver over, RexTranslator operands) {
    RexWindow window = over.getWindow();
    Function<RexNode, ColumnRef> column = node -> plan.column(operands.value(node), "window key");
    Arrangement arrangement =
        new Arrangement(
            Lists.map(window.partitionKeys, column),
            Lists.map(
                window.orderKeys,
                key ->
                    new Ordering(
                        column.apply(key.left),
                        key.getDirection().isDescending(),
                        key.getNullDirection() == RelFieldCollation.NullDirection.FIRST)));
    List<Expression> arguments =
        Lists.map(
            Lists.map(over.getOperands(), operands::value),
            value ->
                value instanceof Literal || value instanceof Parameter
                    ? value
                    : plan.column(value, "argument"));
    String name = over.getAggOperator().getName();
    WindowRel.Use use =
        new WindowRel.Use(
            name, arguments, over.isDistinct(), over.ignoreNulls(), frame(over, operands));
    return pending
        .computeIfAbsent(arrangement, key -> new LinkedHashMap<>())
        .computeIfAbsent(
            use, key -> rels.symbols().add(name, rels.functions().typeOf(name, arguments)));
  }

  void flush() {
    pending.forEach(
        (arrangement, uses) ->
            plan.extend(
                input ->
                    new WindowRel(
                        input,
                        arrangement.partition(),
                        arrangement.order(),
                        List.copyOf(uses.values()),
                        List.copyOf(uses.keySet()))));
    pending.clear();
  }

  private static Frame frame(RexOver over, RexTranslator operands) {
    RexWindow window = over.getWindow();
    boolean groups =
        over.getAggOperator() instanceof AggregateOperator operator && operator.groupsFrame();
    return new Frame(
        groups ? Frame.Unit.GROUPS : window.isRows() ? Frame.Unit.ROWS : Frame.Unit.RANGE,
        edge(window.getLowerBound(), operands),
        edge(window.getUpperBound(), operands),
        switch (window.getExclude()) {
          case EXCLUDE_NO_OTHER -> Frame.Exclusion.NO_OTHERS;
          case EXCLUDE_CURRENT_ROW -> Frame.Exclusion.CURRENT_ROW;
          case EXCLUDE_GROUP -> Frame.Exclusion.GROUP;
          case EXCLUDE_TIES -> Frame.Exclusion.TIES;
        });
  }

  private static Frame.Edge edge(RexWindowBound bound, RexTranslator operands) {
    if (bound.isCurrentRow()) {
      return Frame.Edge.CURRENT_ROW;
    }
    if (bound.isUnbounded()) {
      return bound.isPreceding() ? Frame.Edge.UNBOUNDED_PRECEDING : Frame.Edge.UNBOUNDED_FOLLOWING;
    }
    Expression offset = operands.value(requireNonNull(bound.getOffset()));
    if (!ColumnSets.of(offset).isEmpty()) {
      throw Unsupported.feature("A window frame whose size differs from row to row");
    }
    return bound.isPreceding() ? Frame.Edge.preceding(offset) : Frame.Edge.following(offset);
  }
}
