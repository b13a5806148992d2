package dev.paceline.sql.internal.optimizer.algebra;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.aggregate.Extreme;
import dev.paceline.plan.internal.function.cast.Casts;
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

  /** Calls that the second phase makes itself, counting each row as often as it stands for. */
  private final List<AggregateCall> weighted;

  public TwoPhases(AggregateRel whole, Symbols symbols) {
    this(whole, List.of(), symbols);
  }

  /** The weighted calls {@link #canCombine can be combined}, and read what is joined in between. */
  public TwoPhases(AggregateRel whole, List<AggregateCall> weighted, Symbols symbols) {
    this.whole = whole;
    this.weighted = weighted;
    List<AggregateCall> early =
        Lists.filter(whole.calls(), call -> canCombine(call) && !weighted.contains(call));
    if (!weighted.isEmpty()) {
      early.add(Count.of());
    }
    for (AggregateCall call : Lists.distinct(early)) {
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
    if (weighted.contains(call) && !(call.function() instanceof Extreme)) {
      return weighted(call, requireNonNull(partials.get(Count.of())));
    }
    ColumnRef partial = partials.get(call);
    if (partial == null) {
      return new AggregateCall(
          call.function(), call.arguments(), false, call.filter(), call.order());
    }
    return AggregateCall.of(
        call.function() instanceof Count ? new Total(DataType.BIGINT) : call.function(), partial);
  }

  private static AggregateCall weighted(AggregateCall call, ColumnRef rows) {
    if (call.function() instanceof Count) {
      return new AggregateCall(
          new Total(DataType.BIGINT), List.of(rows), false, Formulas.takesRow(call), List.of());
    }
    DataType type = call.function().resultType();
    Expression term =
        new Arithmetic(
            Arithmetic.Operator.MULTIPLY,
            Casts.cast(call.arguments().get(0), type),
            type.isFloating() ? Casts.cast(rows, type) : rows,
            type);
    return new AggregateCall(call.function(), List.of(term), false, call.filter(), List.of());
  }
}
