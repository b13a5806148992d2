package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.aggregate.Extreme;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An aggregate split in two: a first that makes finer groups, and a second that combines their
 * results. A call that {@link #canCombine cannot be combined} is left to the second phase, without
 * DISTINCT, which is only right if it had DISTINCT and the first phase groups by its arguments.
 */
public final class TwoPhases {
  private final AggregateRel whole;

  /** The first phase's column for each call that it makes. */
  private final Map<AggregateCall, ColumnRef> partials = new LinkedHashMap<>();

  public TwoPhases(AggregateRel whole, Symbols symbols) {
    this.whole = whole;
    for (AggregateCall call : Lists.filter(whole.calls(), TwoPhases::canCombine)) {
      partials.put(call, symbols.add(call.function().name(), call.function().resultType()));
    }
  }

  /** Whether a call's value for a group follows from its values for parts of the group. */
  public static boolean canCombine(AggregateCall call) {
    AggregateFunction function = call.function();
    boolean adds = !call.distinct() && (function instanceof Count || function instanceof Total);
    return (adds || function instanceof Extreme)
        && call.order().isEmpty()
        && Formulas.inputsOf(call).stream().allMatch(Volatility::isStable);
  }

  public AggregateRel first(Rel input, List<ColumnRef> keys) {
    return new AggregateRel(
        input,
        keys,
        List.copyOf(partials.values()),
        Lists.map(partials.keySet(), AggregateFormula::of));
  }

  /** Gives the whole aggregate's columns, from rows that hold those of the first phase. */
  public AggregateRel second(Rel input, List<ColumnRef> keys) {
    return new AggregateRel(
        input, keys, whole.defined(), Lists.map(whole.formulas(), this::combining));
  }

  private AggregateFormula combining(AggregateFormula formula) {
    // Only a count of rows may be a formula's test for zero, so the test moves into its result.
    List<AggregateCall> calls = new ArrayList<>();
    Expression result =
        formula.expand(
            call -> {
              calls.add(combining(call));
              return AggregateFormula.resultOf(call, calls.size() - 1);
            });
    return new AggregateFormula(calls, result, Optional.empty());
  }

  private AggregateCall combining(AggregateCall call) {
    ColumnRef partial = partials.get(call);
    if (partial == null) {
      return new AggregateCall(
          call.function(), call.arguments(), false, call.filter(), call.order());
    }
    return AggregateCall.of(
        call.function() instanceof Count ? new Total(DataType.BIGINT) : call.function(), partial);
  }
}
