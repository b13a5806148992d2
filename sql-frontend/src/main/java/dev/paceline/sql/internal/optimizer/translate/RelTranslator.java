package dev.paceline.sql.internal.optimizer.translate;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.HintRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Ordering;
import dev.paceline.sql.internal.optimizer.algebra.RecursionRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.ScanRel;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import dev.paceline.sql.internal.optimizer.algebra.SourceRel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.ValuesRel;
import dev.paceline.sql.internal.rel.HintedRel;
import dev.paceline.sql.internal.rel.OuterValue;
import dev.paceline.sql.internal.rel.RecursiveQuery;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.SharedQuery;
import dev.paceline.sql.internal.rel.SourceTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalAsofJoin;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/**
 * Translates one query. The result has no sub-queries, set operations other than UNION ALL, or
 * grouping sets, and each of its expressions is bound by the function registry.
 */
public final class RelTranslator {
  private final Symbols symbols;
  private final FunctionRegistry functions;
  private final List<Literal> parameters;
  private final @Nullable LiftedFilters lifted;
  private final CommonSubPlans common;

  private final Map<OuterValue, Expression> outerValues = new HashMap<>();

  private RelTranslator(
      RelNode root,
      Symbols symbols,
      FunctionRegistry functions,
      List<Literal> parameters,
      @Nullable LiftedFilters lifted) {
    this.symbols = symbols;
    this.functions = functions;
    this.parameters = parameters;
    this.lifted = lifted;
    common = new CommonSubPlans(root, symbols);
  }

  /** Filters may be lifted only from a query that {@linkplain LiftedFilters#suit suits}. */
  public static Table translate(
      RelNode root,
      Symbols symbols,
      FunctionRegistry functions,
      List<Literal> parameters,
      @Nullable LiftedFilters lifted) {
    return new RelTranslator(root, symbols, functions, parameters, lifted).translate(root);
  }

  Literal valueOf(Parameter parameter) {
    if (lifted != null) {
      // Its value would stay in a plan that is meant for any.
      throw Unsupported.feature("A parameter outside a plain filter");
    }
    return parameters.get(parameter.index());
  }

  Symbols symbols() {
    return symbols;
  }

  FunctionRegistry functions() {
    return functions;
  }

  /** What the sub-queries under way mean by their outer values. */
  Map<OuterValue, Expression> outerValues() {
    return outerValues;
  }

  Table translate(RelNode node) {
    return common.translate(node, this::translateNode);
  }

  private Table translateNode(RelNode node) {
    if (node instanceof SourceTable table) {
      return scan(table);
    } else if (node instanceof LogicalValues values) {
      return values(values);
    } else if (node instanceof LogicalProject project) {
      return new SelectList(this, translate(project.getInput())).translate(project);
    } else if (node instanceof LogicalFilter filter) {
      Table input = translate(filter.getInput());
      return input.with(filter(input.rel(), filter.getCondition(), input.columns()));
    } else if (node instanceof LogicalJoin join) {
      return new Joins(this).join(join);
    } else if (node instanceof LogicalAggregate aggregate) {
      return new Aggregates(this, aggregate, translate(aggregate.getInput())).translate();
    } else if (node instanceof LogicalSort sort) {
      return sort(sort, translate(sort.getInput()));
    } else if (node instanceof SetOp operation) {
      return new SetOperations(this).translate(operation);
    } else if (node instanceof SharedQuery use) {
      return translate(use.query());
    } else if (node instanceof HintedRel hinted) {
      Table input = translate(hinted.getInput());
      boolean broadcast = hinted.hint() == HintedRel.Hint.BROADCAST;
      return input.with(
          new HintRel(
              input.rel(),
              broadcast ? JoinMethod.Strategy.BROADCAST : JoinMethod.Strategy.PARTITIONED));
    } else if (node instanceof LogicalAsofJoin join) {
      return new Joins(this).asof(join);
    } else if (node instanceof RecursiveQuery query) {
      return recursion(query);
    }
    throw new IllegalStateException("The front end let " + node.getRelTypeName() + " through");
  }

  /** A new column for each field. */
  private List<ColumnRef> columnsOf(Schema schema) {
    return Lists.map(schema.fields(), field -> symbols.add(field.name(), field.type()));
  }

  private Table scan(SourceTable table) {
    PlanNode node = table.read();
    List<ColumnRef> columns = columnsOf(node.schema());
    return new Table(
        node instanceof Scan scan ? new ScanRel(scan, columns) : new SourceRel(node, columns),
        columns);
  }

  private Table recursion(RecursiveQuery query) {
    Table seed = translate(query.getLeft());
    Table step = translate(query.getRight());
    List<ColumnRef> columns = columnsOf(query.working().schema());
    return new Table(
        new RecursionRel(seed, step, query.working(), query.distinct(), Long.MAX_VALUE, columns),
        columns);
  }

  private Table values(LogicalValues values) {
    List<ColumnRef> columns =
        Lists.map(
            values.getRowType().getFieldList(),
            field -> symbols.add(field.getName(), RelTypes.dataType(field.getType())));
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (List<RexLiteral> tuple : values.getTuples()) {
      rows.add(
          Lists.<RexLiteral, @Nullable Object>map(
              tuple, literal -> RexTranslator.literal(literal).value()));
    }
    return new Table(
        new ValuesRel(columns, Batch.ofRows(Lists.map(columns, ColumnRef::type), rows)), columns);
  }

  /** Plain conditions come first, so that sub-queries see only the rows that meet them. */
  Rel filter(Rel input, RexNode condition, List<ColumnRef> fields) {
    if (lifted != null && LiftedFilters.canLift(condition)) {
      return FilterRel.of(input, lifted.add(condition, fields, parameters));
    }
    RelStack plan = new RelStack(input, symbols);
    RexTranslator expressions = new RexTranslator(this, fields, (reads, join) -> plan.extend(join));
    List<RexNode> plain = conjuncts(condition);
    List<RexNode> nested = Lists.extract(plain, part -> RexUtil.SubQueryFinder.find(part) != null);
    for (List<RexNode> parts : List.of(plain, nested)) {
      List<Expression> conditions = new ArrayList<>();
      parts.forEach(part -> conditions.addAll(expressions.conditions(part)));
      plan.extend(rel -> FilterRel.of(rel, conditions));
    }
    return plan.build();
  }

  private static List<RexNode> conjuncts(RexNode condition) {
    List<RexNode> parts = new ArrayList<>();
    if (condition instanceof RexCall call && call.getOperator().getName().equalsIgnoreCase("and")) {
      call.getOperands().forEach(operand -> parts.addAll(conjuncts(operand)));
    } else {
      parts.add(condition);
    }
    return parts;
  }

  private Table sort(LogicalSort sort, Table input) {
    List<Ordering> order = orderOf(sort.getCollation().getFieldCollations(), input.columns());
    Rel rel = order.isEmpty() ? input.rel() : new SortRel(input.rel(), order);
    if (sort.offset != null || sort.fetch != null) {
      rel = new LimitRel(rel, rowCount(sort.offset).orElse(0), rowCount(sort.fetch));
    }
    return input.with(rel);
  }

  static List<Ordering> orderOf(List<RelFieldCollation> keys, List<ColumnRef> fields) {
    return Lists.map(
        keys,
        key ->
            new Ordering(
                fields.get(key.getFieldIndex()),
                key.getDirection().isDescending(),
                key.nullDirection == RelFieldCollation.NullDirection.FIRST));
  }

  private static OptionalLong rowCount(@Nullable RexNode count) {
    return count instanceof RexLiteral rows
        ? OptionalLong.of(requireNonNull(rows.getValueAs(Long.class)))
        : OptionalLong.empty();
  }
}
