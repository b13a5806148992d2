package dev.paceline.sql.internal.optimizer.aggregate;

import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.Formulas;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Renaming;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.TwoPhases;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Computes {@code count(DISTINCT x)} and its like by first grouping on x as well. Both aggregates
 * then run partially in every task, where DISTINCT itself must send all rows of a group to one.
 */
public final class DistinctAggregates {
  /** Each different argument reads the input once more. */
  private static final int MAX_ARGUMENTS = 8;

  private final Symbols symbols;

  public DistinctAggregates(Symbols symbols) {
    this.symbols = symbols;
  }

  public Rel rewrite(Rel rel) {
    Rel rewritten = rel.mapInputs(this::rewrite);
    if (!(rewritten instanceof AggregateRel aggregate)
        || aggregate.calls().stream().noneMatch(DistinctAggregates::needsDistinct)
        || !aggregate.calls().stream().allMatch(DistinctAggregates::canSplit)) {
      return rewritten;
    }
    List<AggregateRel> parts = byArguments(aggregate);
    if (parts.size() == 1) {
      return inTwoPhases(aggregate);
    }
    return parts.size() > MAX_ARGUMENTS ? aggregate : joined(parts, aggregate);
  }

  private static boolean needsDistinct(AggregateCall call) {
    return call.distinct() && !TwoPhases.canCombine(call);
  }

  private static boolean canSplit(AggregateCall call) {
    return TwoPhases.canCombine(call)
        || (call.distinct()
            && call.order().isEmpty()
            && Formulas.inputsOf(call).stream()
                .allMatch(input -> input instanceof ColumnRef || input instanceof Literal));
  }

  /** The columns whose combinations must each count once; none for a plain formula. */
  private static ImmutableBitSet distinctColumns(List<AggregateCall> calls) {
    List<Expression> inputs = new ArrayList<>();
    Lists.filter(calls, DistinctAggregates::needsDistinct)
        .forEach(call -> inputs.addAll(Formulas.inputsOf(call)));
    return ColumnSets.of(inputs);
  }

  /** One aggregate for each set of distinct columns. The first also takes the plain formulas. */
  private static List<AggregateRel> byArguments(AggregateRel aggregate) {
    Map<ImmutableBitSet, List<Integer>> positions = new LinkedHashMap<>();
    List<Integer> plain = new ArrayList<>();
    for (int i = 0; i < aggregate.formulas().size(); i++) {
      List<AggregateCall> calls = aggregate.only(List.of(i)).calls();
      if (calls.stream().anyMatch(DistinctAggregates::needsDistinct)) {
        positions.computeIfAbsent(distinctColumns(calls), columns -> new ArrayList<>()).add(i);
      } else {
        plain.add(i);
      }
    }
    positions.values().iterator().next().addAll(plain);
    return Lists.map(positions.values(), aggregate::only);
  }

  private Rel inTwoPhases(AggregateRel aggregate) {
    ImmutableBitSet columns = distinctColumns(aggregate.calls());
    // A call that reads fewer columns than are grouped on would still see its values repeat.
    boolean alike =
        !columns.isEmpty()
            && Lists.filter(aggregate.calls(), DistinctAggregates::needsDistinct).stream()
                .allMatch(call -> distinctColumns(List.of(call)).equals(columns));
    if (!alike) {
      return aggregate;
    }
    TwoPhases phases = new TwoPhases(aggregate, symbols);
    return phases.second(
        phases.first(aggregate.input(), Lists.concat(aggregate.keys(), symbols.columns(columns))),
        aggregate.keys());
  }

  /** All parts have the same groups, so joining them on their keys loses none. */
  private Rel joined(List<AggregateRel> parts, AggregateRel whole) {
    List<ColumnRef> keys = whole.keys();
    Rel input = Rels.reusable(whole.input(), "distinct aggregates", symbols);
    Rel result = inTwoPhases(parts.get(0).with(input, keys));
    for (AggregateRel part : parts.subList(1, parts.size())) {
      List<ColumnRef> columns = symbols.columns(input.columns());
      Table copy = Rels.copy(new Table(input, columns), symbols);
      AggregateRel moved =
          (AggregateRel) part.with(copy.rel(), keys).renamed(Renaming.of(columns, copy.columns()));
      result =
          JoinRel.of(
              result, inTwoPhases(moved), JoinType.INNER, Equality.notDistinct(keys, moved.keys()));
    }
    return result;
  }
}
