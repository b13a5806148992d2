package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * One row for each group: the keys, which keep their ids, and a column for each formula. Without
 * keys there is exactly one row. A call's sort keys hold column ids.
 */
public record AggregateRel(
    Rel input, List<ColumnRef> keys, List<ColumnRef> defined, List<AggregateFormula> formulas)
    implements Rel {

  public AggregateRel {
    keys = Lists.distinct(keys);
  }

  public static AggregateRel distinct(Rel input, List<ColumnRef> keys) {
    return new AggregateRel(input, keys, List.of(), List.of());
  }

  public AggregateRel with(Rel newInput, List<ColumnRef> newKeys) {
    return new AggregateRel(newInput, newKeys, defined, formulas);
  }

  /** The aggregate with only the formulas at the given positions. */
  public AggregateRel only(List<Integer> positions) {
    return new AggregateRel(
        input, keys, Lists.select(defined, positions), Lists.select(formulas, positions));
  }

  /** Enough of the keys to make the same groups. */
  public List<ColumnRef> hashedKeys() {
    return keys.size() < 2 ? keys : Dependencies.of(input).minimal(keys);
  }

  /** The calls that the formulas are made of, each once. */
  public List<AggregateCall> calls() {
    Set<AggregateCall> calls = new LinkedHashSet<>();
    for (AggregateFormula formula : formulas) {
      calls.addAll(formula.calls());
      formula.nullIfZero().ifPresent(calls::add);
    }
    return List.copyOf(calls);
  }

  @Override
  public List<Rel> inputs() {
    return List.of(input);
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return with(inputs.get(0), keys);
  }

  @Override
  public List<Expression> expressions() {
    List<Expression> expressions = new ArrayList<>(keys);
    calls().forEach(call -> expressions.addAll(Formulas.inputsOf(call)));
    return expressions;
  }

  @Override
  public ImmutableBitSet columns() {
    return ColumnSets.of(keys).union(ColumnSets.of(defined));
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new AggregateRel(
        input,
        Lists.map(keys, renaming),
        Lists.map(defined, renaming),
        Lists.map(formulas, formula -> Formulas.rename(formula, renaming)));
  }
}
