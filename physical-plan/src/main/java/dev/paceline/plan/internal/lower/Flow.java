package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.kernel.Projection;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A pipeline that is still open at its end. Operators are appended to it until an exchange, a
 * broadcast or the result needs its rows; then all of them become one RDD, within which no batch is
 * materialised.
 *
 * @param names a word or two for the inlet and each step, to name the RDD
 * @param reads the broadcasts that the steps use
 */
record Flow(
    Schema schema,
    Placement placement,
    Outline outline,
    Inlet inlet,
    List<Step> steps,
    List<String> names,
    List<LazyBroadcast<?>> reads) {
  static Flow from(String name, Inlet inlet, Schema schema, Placement placement, Outline outline) {
    return new Flow(schema, placement, outline, inlet, List.of(), List.of(name), List.of());
  }

  static Flow from(
      String name, Rdd<Batch> rdd, Schema schema, Placement placement, Outline outline) {
    return from(
        name, Inlet.of(rdd, (task, batches) -> RowSource.of(batches)), schema, placement, outline);
  }

  /** Appends an operator that leaves the columns as they are. */
  Flow then(String name, Step step) {
    return thenInOrder(name, step).giving(schema, placement.unordered());
  }

  /** Appends one that also keeps the order of the rows. */
  Flow thenInOrder(String name, Step step) {
    return new Flow(
        schema,
        placement,
        outline,
        inlet,
        plus(steps, List.of(step)),
        plus(names, List.of(name)),
        reads);
  }

  /** Appends a step that only watches the rows, and so has no place in the RDD's name. */
  Flow observed(Step step) {
    return new Flow(schema, placement, outline, inlet, plus(steps, List.of(step)), names, reads);
  }

  /** Says what the last operator gives. */
  Flow giving(Schema newSchema, Placement newPlacement) {
    return new Flow(newSchema, newPlacement, outline, inlet, steps, names, reads);
  }

  Flow reading(List<? extends LazyBroadcast<?>> broadcasts) {
    return new Flow(
        schema,
        placement,
        outline,
        inlet,
        steps,
        names,
        plus(reads, broadcasts).stream().distinct().toList());
  }

  /** Puts a line on top of the outline. */
  Flow shownAs(Supplier<String> line) {
    return shownAs(Outline.of(line, outline));
  }

  Flow shownAs(Outline newOutline) {
    return new Flow(schema, placement, newOutline, inlet, steps, names, reads);
  }

  /** Replaces the columns. It adds no line to the outline. */
  Flow project(List<Expression> expressions, Schema newSchema) {
    Map<Integer, Integer> moves = new HashMap<>();
    boolean same = expressions.size() == schema.size();
    for (int i = 0; i < expressions.size(); i++) {
      int from = expressions.get(i) instanceof ColumnRef column ? column.index() : -1;
      moves.putIfAbsent(from, i);
      same &= from == i;
    }
    Flow projected =
        same ? this : thenInOrder("project", (task, input) -> Projection.of(input, expressions));
    return projected.giving(newSchema, placement.remap(column -> moves.getOrDefault(column, -1)));
  }

  /** Keeps the given columns. */
  Flow select(List<Integer> columns) {
    return project(
        columns.stream().<Expression>map(column -> ColumnRef.of(schema, column)).toList(),
        schema.select(columns));
  }

  ExpressionText sql() {
    return new ExpressionText(schema);
  }

  Rdd<Batch> toRdd() {
    return into((task, rows) -> rows.batches());
  }

  <T> Rdd<T> into(Sink<T> sink) {
    List<Step> pipeline = steps;
    return inlet.into(
        String.join(" > ", names),
        reads,
        (task, input) -> {
          RowSource rows = input;
          for (Step step : pipeline) {
            rows = step.open(task, rows);
          }
          return sink.drain(task, rows);
        });
  }

  private static <T> List<T> plus(List<T> items, List<? extends T> more) {
    List<T> all = new ArrayList<>(items);
    all.addAll(more);
    return List.copyOf(all);
  }
}
