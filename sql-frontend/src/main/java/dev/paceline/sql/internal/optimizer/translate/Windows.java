package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Ordering;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import dev.paceline.sql.internal.validate.Direction;
import dev.paceline.sql.internal.validate.WindowOperator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
  ColumnRef add(WindowOperator window, List<Expression> operands) {
    WindowOperator.Shape shape = window.shape();
    Iterator<Expression> rest = operands.iterator();
    List<Expression> arguments =
        Stream.generate(() -> argument(rest.next())).limit(shape.arguments()).toList();
    Arrangement arrangement =
        new Arrangement(
            Stream.generate(() -> key(rest.next())).limit(shape.partitionKeys()).toList(),
            order(shape.order(), rest));
    String name = window.getName();
    WindowRel.Use use =
        new WindowRel.Use(
            name,
            arguments,
            order(shape.argumentOrder(), rest),
            shape.distinct(),
            shape.ignoreNulls(),
            shape.frame().rewrite(index -> argument(operands.get(((ColumnRef) index).index()))));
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

  private List<Ordering> order(List<Direction> directions, Iterator<Expression> keys) {
    return Lists.map(
        directions, way -> new Ordering(key(keys.next()), way.descending(), way.nullsFirst()));
  }

  private ColumnRef key(Expression value) {
    return plan.column(value, "window key");
  }

  private Expression argument(Expression value) {
    return value instanceof Literal || value instanceof Parameter
        ? value
        : plan.column(value, "argument");
  }
}
