package dev.paceline.sql.internal.optimizer.rewrite;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.kernel.Costs;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Connectives;
import dev.paceline.sql.internal.optimizer.algebra.EqualColumns;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Nullability;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Renaming;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.calcite.util.ImmutableBitSet;

/** Derives conditions that say nothing new but can be applied earlier. None of them can fail. */
final class ImpliedConditions {
  private ImpliedConditions() {}

  /** From {@code (a = 1 AND x) OR (a = 2 AND y)} follows {@code a IN (1, 2)}. */
  static List<Expression> ofDisjunctions(List<Expression> conditions, ImmutableBitSet columns) {
    List<Expression> implied = new ArrayList<>();
    for (Expression condition : conditions) {
      if (condition instanceof Logical or && or.operator() == Logical.Operator.OR) {
        List<Expression> arms = Lists.map(or.operands(), arm -> restrict(arm, columns));
        implied.addAll(Expressions.conjuncts(Connectives.or(arms)));
      }
    }
    return implied;
  }

  private static Expression restrict(Expression arm, ImmutableBitSet columns) {
    return Logical.and(
        Lists.filter(
            Expressions.conjuncts(arm),
            part -> ColumnSets.covers(columns, part) && Costs.cannotFail(part)));
  }

  /**
   * From {@code a = b} and {@code a < 5} follows {@code b < 5}. It also draws on the conditions
   * that a join's inputs apply already.
   */
  static List<Expression> ofEqualities(List<Expression> conditions, JoinRel join) {
    List<Expression> known = new ArrayList<>(conditions);
    join.inputs().forEach(input -> collectApplied(input, known));
    List<Expression> bounds = Lists.filter(known, ImpliedConditions::comparesWithConstants);
    if (bounds.isEmpty()) {
      return List.of();
    }
    EqualColumns classes = new EqualColumns();
    known.forEach(classes::add);
    Set<Expression> implied = new LinkedHashSet<>();
    for (Expression bound : bounds) {
      for (ColumnRef equal : classes.equalTo((ColumnRef) bound.operands().get(0))) {
        implied.add(Renaming.rename(bound, column -> equal));
      }
    }
    bounds.forEach(implied::remove);
    return List.copyOf(implied);
  }

  /** A key cannot be null, which is worth telling an outer join below that would pad it. */
  static List<Expression> ofPaddedKeys(List<Expression> conditions, JoinRel join, Symbols symbols) {
    ImmutableBitSet.Builder padded = ImmutableBitSet.builder();
    Consumer<Rel> collect =
        node -> {
          if (node instanceof JoinRel outer && outer.type().pads(Side.LEFT)) {
            padded.addAll((outer.type() == JoinType.FULL ? outer : outer.right()).columns());
          }
        };
    join.inputs().forEach(input -> Rels.visit(input, collect));
    return Lists.map(
        symbols.columns(padded.build().intersect(Nullability.requiredBy(conditions))),
        column -> new Not(new IsNull(column)));
  }

  private static boolean comparesWithConstants(Expression condition) {
    boolean constant =
        condition instanceof InList
            || (condition instanceof Comparison test
                && (test.right() instanceof Literal || test.right() instanceof Parameter));
    return constant && condition.operands().get(0) instanceof ColumnRef;
  }

  /** Adds conditions that are true of every row of a plan, or of the rows that it came from. */
  private static void collectApplied(Rel rel, List<Expression> known) {
    if (rel instanceof JoinRel join) {
      if (join.type() == JoinType.INNER) {
        known.addAll(join.conditions());
        collectApplied(join.right(), known);
      }
      if (join.type() != JoinType.FULL) {
        collectApplied(join.left(), known);
      }
    } else if (rel instanceof FilterRel filter) {
      known.addAll(filter.conditions());
      collectApplied(filter.input(), known);
    } else if (rel instanceof ComputeRel
        || (rel instanceof AggregateRel aggregate && !aggregate.keys().isEmpty())) {
      collectApplied(rel.inputs().get(0), known);
    }
  }
}
