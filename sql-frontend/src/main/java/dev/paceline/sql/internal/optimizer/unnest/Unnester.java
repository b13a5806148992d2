package dev.paceline.sql.internal.optimizer.unnest;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnnestRel;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Joins a query with a sub-query that may read its columns, in such a way that the sub-query no
 * longer does. Columns of queries further out stay free until their own turn comes.
 *
 * <p>Where the sub-query only compares its rows with outer columns, those comparisons become the
 * join's conditions ({@link ConditionLifter}). Anything else is computed once for each distinct
 * combination of the outer columns ({@link DomainPusher}).
 */
public final class Unnester {
  private final Symbols symbols;

  public Unnester(Symbols symbols) {
    this.symbols = symbols;
  }

  /** The given join, whose right input may read columns of its left. It must not be a FULL join. */
  public Rel join(JoinRel join) {
    ImmutableBitSet outer = join.left().columns();
    ImmutableBitSet correlated = Rels.freeColumns(join.right()).intersect(outer);
    if (correlated.isEmpty()) {
      return join;
    }
    if (join.right() instanceof ComputeRel compute) {
      if (join.type() == JoinType.INNER && Rels.isStable(compute)) {
        Rel pairs = join(join.with(join.left(), compute.input(), List.of()));
        return FilterRel.of(compute.withInputs(List.of(pairs)), join.conditions());
      }
      if (!join.type().pairsRows() && join.expressions().stream().allMatch(compute::canInline)) {
        return join(inlined(join, compute));
      }
    }
    if (join.right() instanceof UnnestRel items && join.type() == JoinType.INNER) {
      Rel pairs = join(join.with(join.left(), items.input(), List.of()));
      return FilterRel.of(items.withInputs(List.of(pairs)), join.conditions());
    }
    ConditionLifter lifter = new ConditionLifter(outer, symbols);
    if (join.right() instanceof AggregateRel aggregate
        && aggregate.keys().isEmpty()
        && join.type() == JoinType.INNER) {
      Optional<Rel> grouped =
          lifter.liftGrouped(aggregate).map(lifted -> lookUp(join.left(), lifted));
      if (grouped.isPresent()) {
        return FilterRel.of(grouped.get(), join.conditions());
      }
    }
    return lifter
        .lift(join.right())
        .<Rel>map(
            lifted ->
                join.with(
                    join.left(),
                    lifted.rel(),
                    Lists.concat(lifted.conditions(), join.conditions())))
        .orElseGet(() -> joinByDomain(join, symbols.columns(correlated)));
  }

  private static JoinRel inlined(JoinRel join, ComputeRel compute) {
    return new JoinRel(
        join.left(),
        compute.input(),
        join.type(),
        Lists.map(join.conditions(), compute::inline),
        join.mark().map(mark -> new JoinRel.Mark(mark.column(), compute.inline(mark.test()))),
        Optional.empty());
  }

  private Rel lookUp(Rel outer, ConditionLifter.Lifted grouped) {
    return EmptyGroups.lookUp(outer, (AggregateRel) grouped.rel(), grouped.conditions(), symbols);
  }

  private Rel joinByDomain(JoinRel join, List<ColumnRef> correlated) {
    Rel outer = join.left();
    Rel source = sourceOf(outer, ColumnSets.of(correlated));
    if (!Rels.isRepeatable(source)) {
      outer = Rels.reusable(outer, "outer query", symbols);
      source = outer;
    }
    Table domain = new Table(AggregateRel.distinct(source, correlated), correlated);
    Table inner = new DomainPusher(domain, symbols).push(join.right());
    return join.with(
        outer,
        inner.rel(),
        Lists.concat(Equality.notDistinct(correlated, inner.columns()), join.conditions()));
  }

  /**
   * The part of a plan that gives all combinations of some columns. It leaves out sub-queries that
   * were joined earlier, or each would double the size of the plan.
   */
  private static Rel sourceOf(Rel rel, ImmutableBitSet columns) {
    boolean keepsValues =
        rel instanceof ComputeRel || (rel instanceof JoinRel join && join.type() != JoinType.FULL);
    return keepsValues && rel.inputs().get(0).columns().contains(columns)
        ? sourceOf(rel.inputs().get(0), columns)
        : rel;
  }
}
