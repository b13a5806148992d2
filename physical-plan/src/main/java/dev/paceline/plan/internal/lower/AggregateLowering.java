package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.operator.AggregateSpec;
import dev.paceline.plan.internal.operator.AggregateSpec.Phase;
import dev.paceline.plan.internal.spill.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Aggregates in place if each group's rows are already together. Otherwise each task aggregates
 * what it has and only those partial results are exchanged, unless some call needs to see all its
 * rows.
 */
final class AggregateLowering {
  private AggregateLowering() {}

  static Flow lower(Lowering lowering, Aggregate aggregate, List<KeyFilter> filters) {
    int keyCount = aggregate.keys().size();
    List<AggregateCall> calls =
        aggregate.calls().stream().map(call -> call.rewrite(lowering::bind)).toList();
    Schema inputSchema = aggregate.input().schema();
    List<Expression> keys =
        aggregate.keys().stream().<Expression>map(key -> ColumnRef.of(inputSchema, key)).toList();
    PlanNode source = aggregate.input();
    if (source instanceof Project project && canInline(project, calls)) {
      UnaryOperator<Expression> inline =
          expression ->
              Expressions.substitute(
                  expression, column -> lowering.bind(project.expressions().get(column.index())));
      keys = keys.stream().map(inline).toList();
      calls = calls.stream().map(call -> call.rewrite(inline)).toList();
      source = project.input();
    }
    List<KeyFilter> onKeys = filters.stream().filter(filter -> filter.column() < keyCount).toList();
    Flow rows = lowering.lower(source, KeyFilter.below(onKeys, keys::get));
    Keyed input = Keyed.of(rows, keys);
    Supplier<String> summary = summary(rows.sql(), keys, calls);

    int partitions = lowering.settings().partitionsFor(aggregate.expectedGroups());
    if (input.flow().placement().keepsTogether(input.columns())
        || !calls.stream().allMatch(AggregateCall::isSplittable)) {
      Flow together = Exchanges.together(input.flow(), input.columns(), partitions);
      return phase(
          lowering, Phase.COMPLETE, together, input.columns(), calls, aggregate.schema(), summary);
    }
    List<Integer> leading = IntStream.range(0, keyCount).boxed().toList();
    Flow partial =
        phase(
            lowering,
            Phase.PARTIAL,
            input.flow(),
            input.columns(),
            calls,
            stateSchema(aggregate.schema().select(leading), calls),
            summary);
    boolean few = lowering.settings().isTooFewToShare(aggregate.expectedGroups());
    return phase(
        lowering,
        Phase.FINAL,
        Exchanges.together(partial, few ? List.of() : leading, partitions),
        leading,
        calls,
        aggregate.schema(),
        summary);
  }

  /** Arguments that are computed inside the accumulating loop need no column of their own. */
  private static boolean canInline(Project project, List<AggregateCall> calls) {
    return project.expressions().stream().allMatch(Expressions::isDeterministic)
        && calls.stream().allMatch(AggregateCall::isSplittable);
  }

  private static Flow phase(
      Lowering lowering,
      Phase phase,
      Flow input,
      List<Integer> keys,
      List<AggregateCall> calls,
      Schema output,
      Supplier<String> summary) {
    Placement placement = input.placement().remap(keys::indexOf);
    int runColumn =
        placement.kind() == Placement.Kind.RUNS ? keys.get(placement.columns().get(0)) : -1;
    AggregateSpec spec = new AggregateSpec(phase, input.schema().types(), keys, calls, runColumn);
    String name =
        phase == Phase.COMPLETE
            ? "aggregate"
            : phase.name().toLowerCase(Locale.ROOT) + " aggregate";
    Workspace.Owner owner = lowering.owner("the aggregation");
    return input
        .then(name, (task, rows) -> spec.run(rows, owner.open(task)))
        .giving(output, placement)
        .shownAs(
            () ->
                Character.toUpperCase(name.charAt(0))
                    + name.substring(1)
                    + summary.get()
                    + owner.note());
  }

  private static Schema stateSchema(Schema keys, List<AggregateCall> calls) {
    List<Field> fields = new ArrayList<>(keys.fields());
    for (AggregateCall call : calls) {
      call.function()
          .stateTypes()
          .forEach(type -> fields.add(new Field(call.function().name(), type, true)));
    }
    return new Schema(fields);
  }

  private static Supplier<String> summary(
      ExpressionText sql, List<Expression> keys, List<AggregateCall> calls) {
    return () ->
        (calls.isEmpty() ? "" : " " + ExpressionText.list(calls, sql::of))
            + (keys.isEmpty() ? "" : " by " + ExpressionText.list(keys, sql::of));
  }
}
