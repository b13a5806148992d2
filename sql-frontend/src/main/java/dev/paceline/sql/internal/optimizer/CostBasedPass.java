package dev.paceline.sql.internal.optimizer;

import dev.paceline.sql.internal.optimizer.aggregate.EarlyAggregation;
import dev.paceline.sql.internal.optimizer.aggregate.SingleRowGroups;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.cost.Estimator;
import dev.paceline.sql.internal.optimizer.join.JoinOrderer;
import dev.paceline.sql.internal.optimizer.join.JoinRegion;
import java.util.IdentityHashMap;

/** Makes the choices that depend on estimates: the order of joins, and where aggregates go. */
final class CostBasedPass {
  /** Estimates are rough, so a plan that departs from the query must be clearly cheaper. */
  private static final double MARGIN = 0.85;

  private final Symbols symbols;
  private final Estimator estimator;
  private final JoinOrderer orderer;

  /** Alternatives have most of their inputs in common, which are planned only once. */
  private final IdentityHashMap<Rel, Rel> planned = new IdentityHashMap<>();

  CostBasedPass(Symbols symbols, Estimator estimator) {
    this.symbols = symbols;
    this.estimator = estimator;
    orderer = new JoinOrderer(estimator, this::plan);
  }

  Rel plan(Rel rel) {
    Rel result = planned.get(rel);
    if (result == null) {
      if (rel instanceof AggregateRel aggregate) {
        result = cheapest(aggregate);
      } else {
        result = JoinRegion.startsAt(rel) ? orderer.order(rel) : rel.mapInputs(this::plan);
      }
      planned.put(rel, result);
    }
    return result;
  }

  private Rel cheapest(AggregateRel aggregate) {
    Rel best = planInPlace(aggregate);
    double bar = Double.NaN;
    for (EarlyAggregation.Alternative alternative :
        EarlyAggregation.alternatives(
            aggregate, input -> estimator.of(plan(input)).rows(), symbols)) {
      bar = Double.isNaN(bar) ? MARGIN * estimator.of(best).cost() : bar;
      Rel early = planInPlace(alternative.early());
      planned.put(alternative.early(), early);
      if (early instanceof AggregateRel && estimator.of(early).cost() < bar) {
        Rel candidate = planInPlace(alternative.whole());
        if (estimator.of(candidate).cost() < bar) {
          best = candidate;
          bar = estimator.of(candidate).cost();
        }
      }
    }
    return best;
  }

  private Rel planInPlace(AggregateRel aggregate) {
    return SingleRowGroups.simplify(aggregate.with(plan(aggregate.input()), aggregate.keys()));
  }
}
