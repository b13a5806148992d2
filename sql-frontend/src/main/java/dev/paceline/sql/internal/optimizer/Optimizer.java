package dev.paceline.sql.internal.optimizer;

import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.sql.internal.optimizer.aggregate.DistinctAggregates;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.SharedPlan;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.cost.Estimator;
import dev.paceline.sql.internal.optimizer.physical.PlanBuilder;
import dev.paceline.sql.internal.optimizer.rewrite.ColumnPruner;
import dev.paceline.sql.internal.optimizer.rewrite.FilterPushDown;
import dev.paceline.sql.internal.optimizer.rewrite.LimitPushDown;
import dev.paceline.sql.internal.optimizer.rewrite.SplitJoins;
import dev.paceline.sql.internal.optimizer.translate.LiftedFilters;
import dev.paceline.sql.internal.optimizer.translate.RelTranslator;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/**
 * Plans a query in a fixed series of passes, each of which visits the plan once.
 *
 * <p>The passes are not Calcite's rules. Those fold constants with other arithmetic than the
 * engine's, trust a nullability that is not always right, copy the outer query for a sub-query that
 * is correlated by an inequality, give wrong rows for some sub-queries in ON, and take nearly half
 * a second to load.
 */
public final class Optimizer {
  private Optimizer() {}

  /**
   * Plans one query.
   *
   * @param rel as Calcite's converter gives it, with sub-queries left in expressions
   * @param outputNames one for each of its fields
   */
  public static PlanNode plan(RelNode rel, List<String> outputNames, OptimizerOptions options) {
    return plan(rel, outputNames, options, List.of(), null);
  }

  /**
   * Plans a query that has parameters in its conditions.
   *
   * @param lifted if given, takes the constants out of the filters, and the plan has parameters of
   *     its own for them
   */
  public static PlanNode plan(
      RelNode rel,
      List<String> outputNames,
      OptimizerOptions options,
      List<Literal> values,
      @Nullable LiftedFilters lifted) {
    Symbols symbols = new Symbols();
    Table query = RelTranslator.translate(rel, symbols, options.functions(), values, lifted);
    Rel plan = FilterPushDown.apply(query.rel(), symbols);
    plan = SharedPlan.rewriteAll(plan, new DistinctAggregates(symbols)::rewrite);
    plan = ColumnPruner.apply(plan, query.columns());
    plan = SharedPlan.rewriteAll(plan, LimitPushDown::apply);
    Estimator estimator = new Estimator(query.with(plan));
    plan = SharedPlan.rewriteAll(plan, new CostBasedPass(symbols, estimator)::plan);
    Optional<Rel> split = SplitJoins.apply(plan, symbols, estimator);
    if (split.isPresent()) {
      plan = ColumnPruner.apply(FilterPushDown.apply(split.get(), symbols), query.columns());
      estimator = new Estimator(query.with(plan));
      plan = SharedPlan.rewriteAll(plan, new CostBasedPass(symbols, estimator)::plan);
    }
    return new PlanBuilder(symbols, estimator, options.functions(), options.broadcastThreshold())
        .build(query.with(plan), outputNames);
  }
}
