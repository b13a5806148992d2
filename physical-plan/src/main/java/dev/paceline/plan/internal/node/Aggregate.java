package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One row for each group: its keys, then the result of each call. Without keys there is exactly one
 * row, and without calls this is DISTINCT.
 *
 * @param expectedGroups an estimate, or zero if there is none
 */
public record Aggregate(
    PlanNode input, List<Integer> keys, List<AggregateCall> calls, long expectedGroups)
    implements PlanNode {
  public Aggregate {
    keys = List.copyOf(keys);
    calls = List.copyOf(calls);
  }

  public Aggregate(PlanNode input, List<Integer> keys, List<AggregateCall> calls) {
    this(input, keys, calls, 0);
  }

  public static PlanNode of(
      PlanNode input, List<Integer> keys, List<AggregateFormula> formulas, List<String> names) {
    return of(input, keys, formulas, names, 0);
  }

  /**
   * The keys followed by the value of each formula, with the calls that formulas have in common
   * computed once.
   *
   * @param names one for each formula
   */
  public static PlanNode of(
      PlanNode input,
      List<Integer> keys,
      List<AggregateFormula> formulas,
      List<String> names,
      long expectedGroups) {
    Schema keyFields = input.schema().select(keys);
    List<Expression> outputs = new ArrayList<>();
    for (int key = 0; key < keys.size(); key++) {
      outputs.add(ColumnRef.of(keyFields, key));
    }
    Map<AggregateCall, Expression> results = new LinkedHashMap<>();
    for (AggregateFormula formula : formulas) {
      boolean neverZero =
          !keys.isEmpty() && formula.nullIfZero().filter(Aggregate::countsEveryRow).isPresent();
      AggregateFormula needed =
          neverZero
              ? new AggregateFormula(formula.calls(), formula.result(), Optional.empty())
              : formula;
      outputs.add(
          needed.expand(
              call ->
                  results.computeIfAbsent(
                      call.function() instanceof Count && !call.distinct() && countsEveryRow(call)
                          ? Count.of()
                          : call,
                      added -> AggregateFormula.resultOf(added, keys.size() + results.size()))));
    }
    return new Project(
        new Aggregate(input, keys, List.copyOf(results.keySet()), expectedGroups),
        outputs,
        Stream.concat(keyFields.names().stream(), names.stream()).toList());
  }

  private static boolean countsEveryRow(AggregateCall call) {
    return call.filter().equals(Literal.TRUE)
        && call.arguments().stream().noneMatch(Expression::nullable);
  }

  @Override
  public Schema schema() {
    List<Field> fields = new ArrayList<>(input.schema().select(keys).fields());
    for (AggregateCall call : calls) {
      AggregateFunction function = call.function();
      fields.add(new Field(function.name(), function.resultType(), function.nullable()));
    }
    return new Schema(fields);
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }
}
