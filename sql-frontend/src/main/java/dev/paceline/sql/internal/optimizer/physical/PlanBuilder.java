package dev.paceline.sql.internal.optimizer.physical;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.function.table.Unnest;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.Limit;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Recursion;
import dev.paceline.plan.internal.node.Shared;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.node.UnionAll;
import dev.paceline.plan.internal.node.Values;
import dev.paceline.plan.internal.window.Frame;
import dev.paceline.plan.internal.window.Window;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.AsofRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.Formulas;
import dev.paceline.sql.internal.optimizer.algebra.HintRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.RecursionRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.ScanRel;
import dev.paceline.sql.internal.optimizer.algebra.SharedPlan;
import dev.paceline.sql.internal.optimizer.algebra.SharedRel;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import dev.paceline.sql.internal.optimizer.algebra.SourceRel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.algebra.UnnestRel;
import dev.paceline.sql.internal.optimizer.algebra.ValuesRel;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import dev.paceline.sql.internal.optimizer.cost.Estimator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Makes the physical node for each logical one. Columns get their positions here, and are dropped
 * before any node that would copy them for nothing.
 */
public final class PlanBuilder {
  private final Symbols symbols;
  private final Estimator estimator;
  private final FunctionRegistry functions;
  private final JoinMethods methods;
  private final Map<SharedPlan, Step> shared = new HashMap<>();

  /** For each shared plan, the columns that its readers take. */
  private final Map<SharedPlan, ImmutableBitSet> sharedColumns = new HashMap<>();

  public PlanBuilder(
      Symbols symbols, Estimator estimator, FunctionRegistry functions, long broadcastThreshold) {
    this.estimator = estimator;
    this.functions = functions;
    this.symbols = symbols;
    methods = new JoinMethods(broadcastThreshold);
  }

  public PlanNode build(Table query, List<String> names) {
    noteReaders(query.rel());
    SharedPlan.below(query.rel()).forEach(plan -> noteReaders(plan.body()));
    Step step = build(query.rel(), ColumnSets.of(query.columns()));
    return step.project(List.copyOf(query.columns()), query.columns(), names).node();
  }

  private void noteReaders(Rel rel) {
    Rels.visit(
        rel,
        node -> {
          if (node instanceof SharedRel reader) {
            sharedColumns.merge(
                reader.plan(), ColumnSets.of(reader.sources()), ImmutableBitSet::union);
          }
        });
  }

  /** A plan that has those of the needed columns that the logical one has, and perhaps more. */
  private Step build(Rel rel, ImmutableBitSet needed) {
    ImmutableBitSet below = needed.union(ColumnSets.of(rel.expressions()));
    if (rel instanceof ScanRel scan) {
      return Step.of(scan.scan(), scan.defined());
    }
    if (rel instanceof HintRel hint) {
      return build(hint.input(), needed);
    }
    if (rel instanceof ValuesRel values) {
      return values(values);
    }
    if (rel instanceof FilterRel filter) {
      Step input = build(filter.input(), below);
      Expression condition = input.layout().bind(Logical.and(filter.conditions()));
      return condition.equals(Literal.TRUE)
          ? input
          : input.with(new Filter(input.node(), condition));
    }
    if (rel instanceof ComputeRel compute) {
      Step input = build(compute.input(), below);
      List<ColumnRef> passed = neededOf(input, needed);
      List<ColumnRef> columns = Lists.concat(passed, compute.defined());
      return input.project(Lists.concat(passed, compute.expressions()), columns, names(columns));
    }
    if (rel instanceof JoinRel join) {
      return new JoinBuilder(join, narrow(join.left(), below), narrow(join.right(), below))
          .build(methods);
    }
    if (rel instanceof AggregateRel aggregate) {
      return aggregate(aggregate);
    }
    if (rel instanceof SortRel sort) {
      Step input = narrow(sort.input(), below);
      return input.with(new Sort(input.node(), input.layout().bind(sort.order())));
    }
    if (rel instanceof LimitRel limit) {
      Step input = build(limit.input(), below);
      Literal none = Literal.nullOf(DataType.BIGINT);
      return input.with(
          new Limit(
              input.node(),
              limit.offset() == 0 ? none : Literal.of(limit.offset()),
              limit.maxRows().isEmpty() ? none : Literal.of(limit.maxRows().getAsLong())));
    }
    if (rel instanceof UnionRel union) {
      List<PlanNode> branches =
          Lists.map(union.branches(), branch -> exactly(branch, union.defined()));
      return Step.of(new UnionAll(branches), union.defined());
    }
    if (rel instanceof WindowRel window) {
      return window(window, narrow(window.input(), below));
    }
    if (rel instanceof UnnestRel unnest) {
      Step input = narrow(unnest.input(), below);
      return Step.of(
          new Unnest(input.node(), input.layout().positionsOf(unnest.lists())),
          Lists.concat(input.layout().columns(), unnest.defined()));
    }
    if (rel instanceof AsofRel asof) {
      return JoinBuilder.asof(asof, narrow(asof.left(), below), narrow(asof.right(), below));
    }
    if (rel instanceof RecursionRel recursion) {
      PlanNode seed = exactly(recursion.seed(), recursion.defined());
      PlanNode step = exactly(recursion.step(), recursion.defined());
      return Step.of(
          new Recursion(
              seed, step, recursion.working(), recursion.distinct(), recursion.enoughRows()),
          recursion.defined());
    }
    if (rel instanceof SourceRel source) {
      return Step.of(source.node(), source.defined());
    }
    return read((SharedRel) rel);
  }

  /** As {@link #build}, with no other columns. */
  private Step narrow(Rel rel, ImmutableBitSet needed) {
    Step step = build(rel, needed);
    List<ColumnRef> columns = neededOf(step, needed);
    return columns.size() == step.layout().columns().size()
        ? step
        : step.project(List.copyOf(columns), columns, names(columns));
  }

  private PlanNode exactly(Table table, List<ColumnRef> namedAs) {
    Step step = build(table.rel(), ColumnSets.of(table.columns()));
    return step.project(List.copyOf(table.columns()), namedAs, names(namedAs)).node();
  }

  private Step values(ValuesRel values) {
    List<Field> fields = new ArrayList<>();
    for (ColumnRef column : values.defined()) {
      boolean nullable = values.rows().column(fields.size()).mayHaveNulls();
      fields.add(new Field(symbols.name(column.index()), column.type(), nullable));
    }
    return Step.of(new Values(new Schema(fields), values.rows()), values.defined());
  }

  /** A key that the others determine is not hashed, but taken from any row of its group. */
  private Step aggregate(AggregateRel aggregate) {
    Step input = build(aggregate.input(), ColumnSets.of(aggregate.expressions()));
    Layout layout = input.layout();
    List<ColumnRef> keys = aggregate.hashedKeys();
    List<ColumnRef> results = new ArrayList<>(aggregate.defined());
    List<AggregateFormula> formulas =
        Lists.map(aggregate.formulas(), formula -> Formulas.mapCalls(formula, layout::bind));
    for (ColumnRef determined : Lists.filter(aggregate.keys(), key -> !keys.contains(key))) {
      results.add(determined);
      formulas.add(functions.bindAggregate("any_value", List.of(layout.bind(determined))));
    }
    long groups = keys.isEmpty() ? 1 : (long) estimator.of(aggregate).rows();
    return Step.of(
        Aggregate.of(input.node(), layout.positionsOf(keys), formulas, names(results), groups),
        Lists.concat(keys, results));
  }

  private Step window(WindowRel window, Step input) {
    Layout layout = input.layout();
    Window.Builder builder =
        new Window.Builder(
            input.node(), layout.positionsOf(window.partition()), layout.bind(window.order()));
    for (WindowRel.Use use : window.uses()) {
      List<Expression> arguments = Lists.map(use.arguments(), layout::bind);
      Frame frame = use.frame().rewrite(layout::bind);
      if (functions.kindOf(use.name()).equals(Optional.of(FunctionKind.WINDOW))) {
        builder.add(
            use.name(), functions.bindWindow(use.name(), arguments), frame, use.ignoreNulls());
      } else {
        AggregateFormula formula = functions.bindAggregate(use.name(), arguments);
        builder.add(
            use.name(),
            formula.with(use.distinct(), Literal.TRUE, layout.bind(use.order())),
            frame);
      }
    }
    return Step.of(builder.build(), Lists.concat(layout.columns(), window.defined()));
  }

  private Step read(SharedRel reader) {
    SharedPlan plan = reader.plan();
    Step all = shared.get(plan);
    if (all == null) {
      Step body = narrow(plan.body(), requireNonNull(sharedColumns.get(plan)));
      all = body.with(new Shared(plan.name(), body.node()));
      shared.put(plan, all);
    }
    return all.project(List.copyOf(reader.sources()), reader.defined(), names(reader.defined()));
  }

  private static List<ColumnRef> neededOf(Step step, ImmutableBitSet needed) {
    return Lists.filter(step.layout().columns(), column -> needed.get(column.index()));
  }

  private List<String> names(List<ColumnRef> columns) {
    return Lists.map(columns, column -> symbols.name(column.index()));
  }
}
