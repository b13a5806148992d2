package dev.paceline.sql.internal.optimizer.aggregate;

import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Formulas;
import dev.paceline.sql.internal.optimizer.algebra.Guards;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Nullability;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.TwoPhases;
import dev.paceline.sql.internal.optimizer.join.JoinRegion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Finds ways to aggregate some inputs of a join before they meet the others. The early aggregate
 * groups by the columns that are still needed of those inputs, and the aggregate above the join
 * combines its results.
 */
public final class EarlyAggregation {
  /**
   * An aggregate that gives the same rows as the original, and the early one somewhere below it.
   */
  public record Alternative(AggregateRel whole, AggregateRel early) {}

  private final JoinRegion region;
  private final Symbols symbols;

  /** The aggregate, with its arguments in terms of the region's inputs. */
  private final AggregateRel aggregate;

  /** The value of each key, in the same terms. */
  private final List<Expression> keyValues;

  private EarlyAggregation(AggregateRel original, Symbols symbols) {
    this.symbols = symbols;
    region = JoinRegion.of(original.input());
    List<AggregateFormula> formulas =
        Lists.map(
            original.formulas(),
            formula -> Formulas.mapCalls(formula, call -> call.rewrite(region::inline)));
    aggregate = new AggregateRel(original.input(), original.keys(), original.defined(), formulas);
    keyValues = Lists.map(original.keys(), region::inline);
  }

  /** The function estimates the rows of a plan. */
  public static List<Alternative> alternatives(
      AggregateRel aggregate, ToDoubleFunction<Rel> rows, Symbols symbols) {
    if (!JoinRegion.isMovable(aggregate.input())
        || !aggregate.calls().stream().allMatch(TwoPhases::canCombine)
        || !JoinRegion.of(aggregate.input()).canInline(aggregate.expressions())) {
      return List.of();
    }
    return new EarlyAggregation(aggregate, symbols).alternatives(rows);
  }

  /** Tries the inputs that the arguments read, those with all that give no key, and the largest. */
  private List<Alternative> alternatives(ToDoubleFunction<Rel> rows) {
    List<Expression> arguments = new ArrayList<>();
    aggregate.calls().forEach(call -> arguments.addAll(Formulas.inputsOf(call)));
    if (Guards.mayNeedOne(arguments)) {
      // The join may be what drops the rows on which they fail.
      return List.of();
    }
    ImmutableBitSet measured = region.inputsOf(ColumnSets.of(arguments));
    List<Integer> plain = Lists.filter(all().toList(), this::isPlain);
    ImmutableBitSet largest =
        ImmutableBitSet.of(
            Collections.max(plain, Comparator.comparing(i -> rows.applyAsDouble(input(i).rel()))));
    measured = measured.isEmpty() ? largest : measured;
    List<Alternative> found = new ArrayList<>();
    for (ImmutableBitSet early :
        Lists.distinct(List.of(measured, withNeighbours(measured), largest))) {
      if (canGoFirst(early)) {
        split(early).ifPresent(found::add);
      }
    }
    return found;
  }

  private ImmutableBitSet withNeighbours(ImmutableBitSet start) {
    ImmutableBitSet givingKeys = region.inputsOf(ColumnSets.of(keyValues));
    List<ImmutableBitSet> links =
        Lists.map(region.conditions(), condition -> region.inputsOf(ColumnSets.of(condition)));
    ImmutableBitSet reached = start;
    for (int before = 0; before < reached.cardinality(); ) {
      before = reached.cardinality();
      for (int i : all().except(givingKeys)) {
        ImmutableBitSet known = reached;
        boolean linked =
            isPlain(i)
                ? links.stream().anyMatch(link -> link.get(i) && link.intersects(known))
                : known.contains(requiredBy(i));
        reached = linked ? reached.set(i) : reached;
      }
    }
    return reached;
  }

  private boolean canGoFirst(ImmutableBitSet early) {
    if (early.cardinality() == 1 && !isPlain(early.nth(0))) {
      // A padded row of a left join has no early results, so no call may have counted it.
      JoinRegion.Input padded = input(early.nth(0));
      return padded.attachment().orElseThrow().type() == JoinType.LEFT
          && aggregate.calls().stream().allMatch(call -> skipsRowsWithout(call, padded.columns()));
    }
    return !early.equals(all())
        && isPlain(early.nth(0))
        && early.toList().stream().allMatch(i -> early.contains(requiredBy(i)));
  }

  private static boolean skipsRowsWithout(AggregateCall call, ImmutableBitSet columns) {
    return call.arguments().stream()
        .anyMatch(
            argument ->
                Simplifier.isNull(Simplifier.simplify(Nullability.withNulls(argument, columns))));
  }

  private Optional<Alternative> split(ImmutableBitSet early) {
    List<JoinRegion.Input> inner = Lists.select(region.inputs(), early.toList());
    boolean padded = !isPlain(early.nth(0));
    List<Expression> conditions = new ArrayList<>(region.conditions());
    Rel below = inner.get(0).rel();
    if (!padded) {
      below =
          JoinRegion.assemble(
              inner,
              Lists.extract(conditions, on -> early.contains(region.inputsOf(ColumnSets.of(on)))));
    }
    ImmutableBitSet belowColumns = below.columns();
    List<Expression> stillRead = new ArrayList<>(conditions);
    for (int i : padded ? all() : all().except(early)) {
      input(i).attachment().ifPresent(join -> stillRead.addAll(join.expressions()));
    }
    List<Integer> lateKeys = new ArrayList<>();
    List<Integer> earlyKeys = new ArrayList<>();
    for (int i = 0; i < keyValues.size(); i++) {
      boolean computed = !keyValues.get(i).equals(aggregate.keys().get(i));
      if (computed
          && !padded
          && ColumnSets.covers(belowColumns, keyValues.get(i))
          && !Guards.mayNeedOne(List.of(keyValues.get(i)))) {
        earlyKeys.add(i);
        stillRead.add(aggregate.keys().get(i));
      } else {
        lateKeys.addAll(computed ? List.of(i) : List.of());
        stillRead.add(keyValues.get(i));
      }
    }
    below = withKeys(below, earlyKeys);
    List<ColumnRef> keys = symbols.columns(ColumnSets.of(stillRead).intersect(below.columns()));
    List<AggregateCall> late =
        Lists.filter(
            aggregate.calls(),
            call -> !belowColumns.contains(ColumnSets.of(Formulas.inputsOf(call))));
    if (keys.isEmpty()
        || late.stream()
            .anyMatch(call -> belowColumns.intersects(ColumnSets.of(Formulas.inputsOf(call))))) {
      return Optional.empty();
    }
    TwoPhases phases = new TwoPhases(aggregate, late, symbols);
    AggregateRel first = phases.first(below, keys);
    List<JoinRegion.Input> outer = new ArrayList<>();
    for (int i : all()) {
      if (i == early.nth(0)) {
        outer.add(new JoinRegion.Input(first, input(i).attachment()));
      } else if (!early.get(i)) {
        outer.add(input(i));
      }
    }
    Rel above = withKeys(JoinRegion.assemble(outer, conditions), lateKeys);
    return Optional.of(new Alternative(phases.second(above, aggregate.keys()), first));
  }

  private Rel withKeys(Rel input, List<Integer> keys) {
    return ComputeRel.of(
        input, Lists.select(aggregate.keys(), keys), Lists.select(keyValues, keys));
  }

  /** The other inputs that an attached input's own join reads. */
  private ImmutableBitSet requiredBy(int index) {
    return input(index)
        .attachment()
        .map(join -> region.inputsOf(ColumnSets.of(join.expressions())).clear(index))
        .orElse(ImmutableBitSet.of());
  }

  private ImmutableBitSet all() {
    return ImmutableBitSet.range(region.inputs().size());
  }

  private JoinRegion.Input input(int index) {
    return region.inputs().get(index);
  }

  private boolean isPlain(int index) {
    return input(index).attachment().isEmpty();
  }
}
