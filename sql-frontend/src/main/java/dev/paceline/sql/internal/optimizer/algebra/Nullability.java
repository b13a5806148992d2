package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Not;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.calcite.util.ImmutableBitSet;

/** Proves that values are not null, and that conditions are not true of nulls. */
public final class Nullability {
  private Nullability() {}

  /** The columns of a plan's output that never hold a null. */
  public static ImmutableBitSet present(Rel rel) {
    if (rel instanceof ScanRel scan) {
      return definedWhere(scan, i -> scan.statistics(i).nullCount() == 0);
    }
    if (rel instanceof ValuesRel values) {
      return definedWhere(values, i -> values.rows().column(i).nullCount() == 0);
    }
    if (rel instanceof FilterRel filter) {
      return present(filter.input()).union(requiredBy(filter.conditions()));
    }
    if (rel instanceof ComputeRel compute) {
      ImmutableBitSet below = present(compute.input());
      return below.union(
          definedWhere(compute, i -> !mayBeNull(compute.expressions().get(i), below)));
    }
    if (rel instanceof JoinRel join) {
      return switch (join.type()) {
        case INNER ->
            present(join.left()).union(present(join.right())).union(requiredBy(join.conditions()));
        case FULL, RIGHT -> ImmutableBitSet.of();
        case LEFT, SEMI, ANTI, MARK -> present(join.left());
      };
    }
    if (rel instanceof AggregateRel aggregate) {
      return present(aggregate.input())
          .intersect(ColumnSets.of(aggregate.keys()))
          .union(definedWhere(aggregate, i -> !Formulas.mayBeNull(aggregate.formulas().get(i))));
    }
    if (rel instanceof UnionRel union) {
      ImmutableBitSet inAll = union.columns();
      for (Table branch : union.branches()) {
        ImmutableBitSet below = present(branch.rel());
        inAll =
            inAll.intersect(definedWhere(union, i -> below.get(branch.columns().get(i).index())));
      }
      return inAll;
    }
    if (rel instanceof SourceRel source) {
      Schema fields = source.node().schema();
      return definedWhere(source, i -> !fields.field(i).nullable());
    }
    return rel.inputs().size() == 1 ? present(rel.inputs().get(0)) : ImmutableBitSet.of();
  }

  private static ImmutableBitSet definedWhere(Rel rel, IntPredicate test) {
    ImmutableBitSet.Builder ids = ImmutableBitSet.builder();
    List<ColumnRef> defined = rel.defined();
    for (int i = 0; i < defined.size(); i++) {
      if (test.test(i)) {
        ids.set(defined.get(i).index());
      }
    }
    return ids.build();
  }

  /** Columns that cannot be null where all the conditions are true. */
  public static ImmutableBitSet requiredBy(List<Expression> conditions) {
    List<Expression> required = new ArrayList<>();
    for (Expression condition : conditions) {
      if (condition instanceof Not not && not.operand() instanceof IsNull test) {
        required.add(test.operand());
      } else if (Simplifier.isNullIfAnOperandIs(condition)) {
        required.addAll(condition.operands());
      }
    }
    return ColumnSets.of(Lists.filter(required, ColumnRef.class::isInstance));
  }

  public static boolean mayBeNull(Expression expression, ImmutableBitSet present) {
    return Expressions.substitute(
            expression,
            column -> new ColumnRef(column.index(), column.type(), !present.get(column.index())))
        .nullable();
  }

  /** Whether the conditions drop every row in which all of the given columns are null. */
  public static boolean rejectNulls(List<Expression> conditions, ImmutableBitSet columns) {
    for (Expression condition : conditions) {
      if (ColumnSets.touches(columns, condition)
          && Simplifier.conditions(withNulls(condition, columns)).contains(Literal.FALSE)) {
        return true;
      }
    }
    return false;
  }

  /** An expression with null in the place of each of the given columns. */
  public static Expression withNulls(Expression expression, ImmutableBitSet columns) {
    return Expressions.substitute(
        expression, column -> columns.get(column.index()) ? Literal.nullOf(column.type()) : column);
  }
}
