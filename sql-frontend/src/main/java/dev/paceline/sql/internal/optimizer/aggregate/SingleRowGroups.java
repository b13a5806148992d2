package dev.paceline.sql.internal.optimizer.aggregate;

import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Dependencies;
import dev.paceline.sql.internal.optimizer.algebra.Formulas;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.optimizer.algebra.TwoPhases;

/** Replaces an aggregate whose keys are unique, so that each group is one row, by expressions. */
public final class SingleRowGroups {
  private SingleRowGroups() {}

  /** The result may have more columns than the aggregate. */
  public static Rel simplify(AggregateRel aggregate) {
    boolean removable =
        !aggregate.keys().isEmpty()
            && aggregate.calls().stream().allMatch(TwoPhases::canCombine)
            && Dependencies.of(aggregate.input()).isUnique(ColumnSets.of(aggregate.keys()));
    if (!removable) {
      return aggregate;
    }
    return ComputeRel.of(
        aggregate.input(),
        aggregate.defined(),
        Lists.map(
            aggregate.formulas(),
            formula -> Simplifier.simplify(formula.expand(SingleRowGroups::valueOf))));
  }

  private static Expression valueOf(AggregateCall call) {
    Expression value =
        call.function() instanceof Count
            ? Literal.of(1)
            : Casts.cast(call.arguments().get(0), call.function().resultType());
    return Case.of(Formulas.takesRow(call), value, Formulas.valueOfNoRows(call));
  }
}
