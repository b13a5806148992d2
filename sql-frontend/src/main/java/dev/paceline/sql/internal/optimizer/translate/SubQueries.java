package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.StaticMethod;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Dependencies;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.ValuesRel;
import dev.paceline.sql.internal.optimizer.unnest.Unnester;
import java.util.List;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;

/** Joins a sub-query to the query around it, and gives the expression that stands for it. */
public final class SubQueries {
  private final Symbols symbols;
  private final FunctionRegistry functions;
  private final RexTranslator.Host host;

  SubQueries(Symbols symbols, FunctionRegistry functions, RexTranslator.Host host) {
    this.symbols = symbols;
    this.functions = functions;
    this.host = host;
  }

  Expression valueOf(RexSubQuery subQuery, List<Expression> operands, Table inner) {
    return switch (subQuery.getKind()) {
      case SCALAR_QUERY -> scalar(inner.rel(), inner.columns().get(0));
      case EXISTS -> mark(withoutLimit(inner.rel()), Literal.TRUE);
      case IN -> any(SqlKind.EQUALS, operands, inner);
      case SOME ->
          any(((SqlQuantifyOperator) subQuery.getOperator()).comparisonKind, operands, inner);
      default -> throw Unsupported.feature("A sub-query with " + subQuery.getOperator().getName());
    };
  }

  private static Rel withoutLimit(Rel rel) {
    return rel instanceof LimitRel limit && limit.offset() == 0 && limit.maxRows().orElse(0) > 0
        ? limit.input()
        : rel;
  }

  private Expression any(SqlKind comparison, List<Expression> operands, Table inner) {
    List<Expression> values = Lists.map(operands, operand -> host.once(operand, symbols));
    return mark(inner.rel(), Simplifier.simplify(compare(comparison, values, inner.columns())));
  }

  /** Rows are ordered by the first column in which they differ. */
  private Expression compare(SqlKind comparison, List<Expression> left, List<ColumnRef> right) {
    List<Expression> first = List.of(left.get(0), right.get(0));
    if (left.size() == 1) {
      return functions.bind(comparison.sql, first);
    }
    Expression rest =
        compare(comparison, left.subList(1, left.size()), right.subList(1, right.size()));
    Expression tied = Logical.and(List.of(functions.bind("=", first), rest));
    return switch (comparison) {
      case EQUALS -> tied;
      case NOT_EQUALS -> Logical.or(List.of(functions.bind("<>", first), rest));
      case LESS_THAN, LESS_THAN_OR_EQUAL -> Logical.or(List.of(functions.bind("<", first), tied));
      default -> Logical.or(List.of(functions.bind(">", first), tied));
    };
  }

  private Expression mark(Rel inner, Expression test) {
    JoinRel.Mark mark = new JoinRel.Mark(symbols.add("mark", DataType.BOOLEAN), test);
    host.attach(
        Rels.freeColumns(inner).union(ColumnSets.of(test).except(inner.columns())),
        outer -> new Unnester(symbols).join(JoinRel.marking(outer, inner, List.of(), mark)));
    return mark.column();
  }

  private Expression scalar(Rel inner, Expression value) {
    if (isOneRow(inner)) {
      // Computed above the join, a value can fail only for the outer rows that ask for it.
      if (inner instanceof ComputeRel compute && compute.canInline(value)) {
        return scalar(compute.input(), compute.inline(value));
      }
      if (ColumnSets.touches(inner.columns(), value)) {
        join(inner, JoinType.INNER);
      }
      return value;
    }
    if (Dependencies.of(inner).isUnique(Rels.freeColumns(inner))) {
      join(inner, JoinType.LEFT);
      return value;
    }
    AggregateFormula first = functions.bindAggregate("any_value", List.of(value));
    ColumnRef found = symbols.add("value", first.type());
    ColumnRef rows = symbols.add("rows", DataType.BIGINT);
    join(
        new AggregateRel(
            inner,
            List.of(),
            List.of(found, rows),
            List.of(first, AggregateFormula.of(Count.of()))),
        JoinType.INNER);
    StaticMethod check = StaticMethod.of(SubQueries.class, "requireAtMostOne");
    // Being volatile keeps the check above the join, away from groups that no outer row asks for.
    boolean movable = Rels.freeColumns(inner).isEmpty();
    Call checked =
        new Call("at_most_one", check, List.of(rows), List.of(), DataType.BOOLEAN, movable);
    return Case.of(checked, found, Literal.nullOf(found.type()));
  }

  private static boolean isOneRow(Rel rel) {
    return rel instanceof ComputeRel compute
        ? isOneRow(compute.input())
        : (rel instanceof AggregateRel aggregate && aggregate.keys().isEmpty())
            || (rel instanceof ValuesRel values && values.rows().rowCount() == 1);
  }

  private void join(Rel inner, JoinType type) {
    host.attach(
        Rels.freeColumns(inner),
        outer -> new Unnester(symbols).join(JoinRel.of(outer, inner, type, List.of())));
  }

  /** Called by generated code. */
  public static boolean requireAtMostOne(long rows) {
    if (rows > 1) {
      throw new QueryException(
          ErrorCode.TOO_MANY_ROWS,
          "A sub-query that stands for one value gave %d rows. Aggregate them, or add ORDER BY and LIMIT 1."
              .formatted(rows));
    }
    return true;
  }
}
