package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Formulas;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Ordering;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.TwoPhases;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/** Translates one aggregate, and grouping sets into a union of plain aggregates. */
final class Aggregates {
  private final Symbols symbols;
  private final FunctionRegistry functions;
  private final LogicalAggregate node;
  private final Table input;

  Aggregates(RelTranslator rels, LogicalAggregate node, Table input) {
    this.node = node;
    this.input = input;
    symbols = rels.symbols();
    functions = rels.functions();
  }

  Table translate() {
    List<String> names = node.getRowType().getFieldNames();
    List<ColumnRef> results = new ArrayList<>();
    List<AggregateFormula> formulas = new ArrayList<>();
    int position = node.getGroupCount();
    for (var call : node.getAggCallList()) {
      if (!isGrouping(call)) {
        AggregateFormula formula = formula(call);
        formulas.add(formula);
        results.add(symbols.add(names.get(position), formula.type()));
      }
      position++;
    }
    AggregateRel finest =
        new AggregateRel(
            input.rel(), keys(ImmutableBitSet.union(node.getGroupSets())), results, formulas);
    finest = withoutSort(finest);
    List<ImmutableBitSet> sets = node.getGroupSets();
    if (sets.size() == 1) {
      return outputOf(finest, sets.get(0));
    }
    AggregateRel source = reusable(finest);
    List<Table> branches =
        Lists.map(
            sets, set -> Rels.copy(outputOf(source.with(source.input(), keys(set)), set), symbols));
    List<ColumnRef> columns = new ArrayList<>();
    for (ColumnRef column : branches.get(0).columns()) {
      columns.add(symbols.add(names.get(columns.size()), column.type()));
    }
    return new Table(new UnionRel(branches, columns), columns);
  }

  /**
   * Calls such as string_agg take their rows in the order of a sub-query. Its sort goes if none can
   * tell. In a correlated one it would not outlast the unnesting, so the calls take it over.
   */
  private static AggregateRel withoutSort(AggregateRel aggregate) {
    SortRel sort = SortRel.behind(aggregate.input()).orElse(null);
    if (sort == null
        || (aggregate.calls().stream().anyMatch(Aggregates::seesOrder)
            && Rels.freeColumns(aggregate).isEmpty())) {
      return aggregate;
    }
    UnaryOperator<AggregateCall> ordered =
        call ->
            seesOrder(call) && !call.distinct()
                ? new AggregateCall(
                    call.function(), call.arguments(), false, call.filter(), sortKeys(sort.order()))
                : call;
    return new AggregateRel(
        unsorted(aggregate.input()),
        aggregate.keys(),
        aggregate.defined(),
        Lists.map(aggregate.formulas(), formula -> Formulas.mapCalls(formula, ordered)));
  }

  private static boolean seesOrder(AggregateCall call) {
    return call.order().isEmpty()
        && !(call.function() instanceof Count)
        && !TwoPhases.canCombine(call);
  }

  private static Rel unsorted(Rel rel) {
    return rel instanceof SortRel sort ? sort.input() : rel.mapInputs(Aggregates::unsorted);
  }

  private static List<SortKey> sortKeys(List<Ordering> order) {
    return Lists.map(
        order, key -> new SortKey(key.column().index(), key.descending(), key.nullsFirst()));
  }

  /** Where it is possible, every set is rolled up from the groups of all keys together. */
  private AggregateRel reusable(AggregateRel finest) {
    AggregateRel source = finest;
    if (finest.calls().stream().allMatch(TwoPhases::canCombine)) {
      TwoPhases phases = new TwoPhases(finest, symbols);
      source = phases.second(phases.first(finest.input(), finest.keys()), finest.keys());
    }
    return source.with(Rels.reusable(source.input(), "grouping sets", symbols), source.keys());
  }

  private List<ColumnRef> keys(ImmutableBitSet set) {
    return Lists.select(input.columns(), set.toList());
  }

  /** All keys, with null for those outside the set, and then the calls. */
  private Table outputOf(AggregateRel aggregate, ImmutableBitSet set) {
    RelStack plan = new RelStack(aggregate, symbols);
    List<ColumnRef> columns = new ArrayList<>();
    for (int key : node.getGroupSet()) {
      ColumnRef column = input.columns().get(key);
      columns.add(
          set.get(key)
              ? column
              : plan.column(Literal.nullOf(column.type()), symbols.name(column.index())));
    }
    Iterator<ColumnRef> results = aggregate.defined().iterator();
    for (var call : node.getAggCallList()) {
      long absent = 0;
      for (int key : call.getArgList()) {
        absent = 2 * absent + (set.get(key) ? 0 : 1);
      }
      columns.add(isGrouping(call) ? plan.column(Literal.of(absent), "grouping") : results.next());
    }
    return new Table(plan.build(), columns);
  }

  private static boolean isGrouping(org.apache.calcite.rel.core.AggregateCall call) {
    return call.getAggregation().getKind() == SqlKind.GROUPING;
  }

  private AggregateFormula formula(org.apache.calcite.rel.core.AggregateCall call) {
    List<Expression> arguments = Lists.map(call.getArgList(), this::argument);
    List<Ordering> order =
        RelTranslator.orderOf(call.getCollation().getFieldCollations(), input.columns());
    Expression filter =
        call.hasFilter()
            ? Casts.cast(input.columns().get(call.filterArg), DataType.BOOLEAN)
            : Literal.TRUE;
    return functions
        .bindAggregate(call.getAggregation().getName(), arguments)
        .with(call.isDistinct(), filter, sortKeys(order));
  }

  /** Calcite makes a column even of a constant, but a function may have to know its value. */
  private Expression argument(int field) {
    ColumnRef column = input.columns().get(field);
    Expression value = input.rel() instanceof ComputeRel compute ? compute.inline(column) : column;
    return value instanceof Literal || value instanceof Parameter ? value : column;
  }
}
