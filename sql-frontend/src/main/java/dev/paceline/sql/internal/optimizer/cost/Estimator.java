package dev.paceline.sql.internal.optimizer.cost;

import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.RecursionRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.ScanRel;
import dev.paceline.sql.internal.optimizer.algebra.SharedPlan;
import dev.paceline.sql.internal.optimizer.algebra.SharedRel;
import dev.paceline.sql.internal.optimizer.algebra.SourceRel;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.algebra.ValuesRel;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Estimates plans from their tables' statistics, and remembers its answers. A join's estimate
 * depends on the order that it is given, so it is {@link #record recorded} when that is chosen.
 */
public final class Estimator {
  /** For rows without statistics. Most recursions, say, walk a few rows through a big table. */
  private static final double UNKNOWN_ROWS = 1_000;

  /** The rows that lie beyond bounds that are only estimated, such as those of a sum. */
  private static final double OUTLIERS = 0.02;

  private final IdentityHashMap<Rel, Estimate> known = new IdentityHashMap<>();
  private final Map<Expression, OptionalDouble> samples = new HashMap<>();
  private final Map<ColumnRef, double[]> sampledValues = new HashMap<>();

  /** Columns that no row carries past the filter of its scan, and so take no room in a join. */
  private final ImmutableBitSet onlyFiltered;

  public Estimator(Table query) {
    ImmutableBitSet.Builder filtered = ImmutableBitSet.builder();
    ImmutableBitSet.Builder carried = ColumnSets.of(query.columns()).rebuild();
    Consumer<Rel> note =
        node -> {
          boolean ofScan = node instanceof FilterRel filter && filter.input() instanceof ScanRel;
          (ofScan ? filtered : carried)
              .addAll(
                  ColumnSets.of(
                      node instanceof SharedRel reader ? reader.sources() : node.expressions()));
        };
    Rels.visit(query.rel(), note);
    SharedPlan.below(query.rel()).forEach(plan -> Rels.visit(plan.body(), note));
    onlyFiltered = filtered.build().except(carried.build());
  }

  public void record(Rel joins, Estimate estimate) {
    known.put(joins, estimate);
  }

  public Estimate of(Rel rel) {
    Estimate estimate = known.get(rel);
    if (estimate == null) {
      estimate = estimate(rel);
      known.put(rel, estimate);
    }
    return estimate;
  }

  private Estimate estimate(Rel rel) {
    if (rel instanceof JoinRel) {
      throw new IllegalStateException("A join must be ordered before it is estimated");
    }
    if (rel instanceof ScanRel scan) {
      double rows = (double) Math.max(1, scan.table().rowCount());
      return define(
          new Estimate(rows, rows * CostModel.ROW, Map.of()),
          scan,
          i -> ColumnEstimate.of(scan.statistics(i), scan.defined().get(i).type(), rows));
    }
    if (rel instanceof ValuesRel values) {
      return defineUnknown(new Estimate(values.rows().rowCount(), 0, Map.of()), rel);
    }
    if (rel instanceof SourceRel source && source.node() instanceof Series series) {
      return defineUnknown(new Estimate(rowsOf(series), 0, Map.of()), rel);
    }
    if (rel instanceof SourceRel || rel instanceof RecursionRel) {
      return defineUnknown(new Estimate(UNKNOWN_ROWS, 0, Map.of()), rel);
    }
    if (rel instanceof SharedRel reader) {
      Estimate body = of(reader.plan().body());
      return define(
          new Estimate(body.rows(), body.rows() * CostModel.ROW, Map.of()),
          reader,
          i -> body.of(reader.sources().get(i)));
    }
    if (rel instanceof UnionRel union) {
      return union(union);
    }
    Estimate input = of(rel.inputs().get(0));
    if (rel instanceof FilterRel filter) {
      return filter(filter, input);
    }
    if (rel instanceof ComputeRel compute) {
      return define(input, compute, i -> input.of(compute.expressions().get(i)));
    }
    if (rel instanceof AggregateRel aggregate) {
      return aggregate(aggregate, input);
    }
    if (rel instanceof LimitRel limit) {
      return input.withRows(
          Math.min(input.rows(), (double) limit.maxRows().orElse(Long.MAX_VALUE)), 0);
    }
    return defineUnknown(input, rel);
  }

  private static double rowsOf(Series series) {
    boolean constant =
        Stream.of(series.start(), series.stop(), series.step()).allMatch(Literal.class::isInstance);
    return constant ? (double) series.runs(1, 1).get(0).count() : UNKNOWN_ROWS;
  }

  private Estimate filter(FilterRel filter, Estimate input) {
    Map<Integer, ColumnEstimate> narrowed = new HashMap<>();
    Estimate current = new Estimate(input.rows(), 0, new HashMap<>(input.columns()));
    double rows = input.rows();
    double cost = 0;
    for (Expression condition : filter.conditions()) {
      cost += rows * CostModel.ROW;
      rows *= selectivity(condition, filter.input(), current);
      if (!condition.operands().isEmpty()
          && condition.operands().get(0) instanceof ColumnRef column) {
        Selectivity.narrowed(condition, current.of(column))
            .ifPresent(values -> narrowed.put(column.index(), values));
        current.columns().putAll(narrowed);
      }
    }
    Estimate output = input.withRows(rows, cost);
    narrowed.forEach(
        (id, values) ->
            output
                .columns()
                .put(
                    id, values.sampled(Math.max(values.distinct(), output.rows()), output.rows())));
    output.columns().keySet().removeIf(onlyFiltered::get);
    return output;
  }

  private double selectivity(Expression condition, Rel input, Estimate estimate) {
    if (Expressions.contains(condition, Parameter.class::isInstance)) {
      // The plan has to cope with the value that keeps the most rows.
      return 1;
    }
    boolean bounds = condition instanceof Comparison && Equality.of(condition).isEmpty();
    if (!(input instanceof ScanRel scan)) {
      return Math.max(bounds ? OUTLIERS : 0, Selectivity.of(condition, estimate));
    }
    double uniform = Selectivity.of(condition, estimate);
    if (!Selectivity.isKnown(condition, estimate)) {
      return samples
          .computeIfAbsent(condition, test -> Sampler.selectivity(test, scan))
          .orElse(uniform);
    }
    if (bounds && condition.operands().get(0) instanceof ColumnRef column) {
      double[] values = sampledValues.computeIfAbsent(column, key -> Sampler.values(scan, column));
      return Selectivity.ofBound(condition, estimate.of(column), values, uniform);
    }
    return uniform;
  }

  private static Estimate aggregate(AggregateRel aggregate, Estimate input) {
    List<ColumnRef> keys = aggregate.hashedKeys();
    double groups = groups(keys, input);
    Map<Integer, ColumnEstimate> columns = new HashMap<>();
    aggregate.keys().forEach(key -> columns.put(key.index(), input.of(key)));
    double keyBytes = new Estimate(groups, 0, columns).rowBytes();
    double cost = input.cost() + CostModel.aggregate(input.rows(), groups, keys.size(), keyBytes);
    return define(
        new Estimate(groups, cost, columns),
        aggregate,
        i -> result(aggregate.formulas().get(i), input, groups));
  }

  /** A count or a sum is taken to lie between zero and twice its mean. */
  private static ColumnEstimate result(AggregateFormula formula, Estimate input, double groups) {
    ColumnEstimate values = ColumnEstimate.of(formula.type(), groups, groups);
    if (!(formula.result() instanceof ColumnRef result)) {
      return values;
    }
    AggregateCall call = formula.calls().get(result.index());
    double twiceMean = 2 * input.rows() / groups;
    if (call.function() instanceof Total) {
      ColumnEstimate terms = input.of(call.arguments().get(0));
      twiceMean *= (terms.low() + terms.high()) / 2;
    } else if (!(call.function() instanceof Count)) {
      return values;
    }
    return values.narrowed(1, Math.min(0, twiceMean), Math.max(0, twiceMean));
  }

  /** How many combinations of the keys' values occur. */
  private static double groups(List<? extends Expression> keys, Estimate input) {
    double combinations = 1;
    double most = 1;
    for (Expression key : keys) {
      double distinct = input.of(key).distinct();
      combinations = Math.min(combinations * distinct, 1e30);
      most = Math.max(most, distinct);
    }
    double drawn = -combinations * Math.expm1(-input.rows() / combinations);
    return Math.min(input.rows(), Math.max(most, drawn));
  }

  private Estimate union(UnionRel union) {
    double rows = 0;
    double cost = 0;
    double[] distinct = new double[union.defined().size()];
    for (Table branch : union.branches()) {
      Estimate estimate = of(branch.rel());
      rows += estimate.rows();
      cost += estimate.cost();
      for (int i = 0; i < distinct.length; i++) {
        distinct[i] = Math.max(distinct[i], estimate.of(branch.columns().get(i)).distinct());
      }
    }
    Estimate all = new Estimate(rows, cost, Map.of());
    return define(
        all, union, i -> ColumnEstimate.of(union.defined().get(i).type(), distinct[i], all.rows()));
  }

  private static Estimate defineUnknown(Estimate base, Rel rel) {
    return define(base, rel, i -> base.of(rel.defined().get(i)));
  }

  private static Estimate define(Estimate base, Rel rel, IntFunction<ColumnEstimate> column) {
    Map<Integer, ColumnEstimate> columns = new HashMap<>(base.columns());
    List<ColumnRef> defined = rel.defined();
    for (int i = 0; i < defined.size(); i++) {
      columns.put(defined.get(i).index(), column.apply(i));
    }
    return new Estimate(base.rows(), base.cost(), columns);
  }
}
