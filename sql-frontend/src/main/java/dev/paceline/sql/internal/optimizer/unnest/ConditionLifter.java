package dev.paceline.sql.internal.optimizer.unnest;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.Guards;
import dev.paceline.sql.internal.optimizer.algebra.HintRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Volatility;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Takes the conditions that read outer columns out of a sub-query, so that they can join it with
 * the outer query. An aggregate, a window or a limit lets an equality pass by doing its work for
 * each value of the equality's inner side.
 */
final class ConditionLifter {
  private final ImmutableBitSet outer;
  private final Symbols symbols;

  /** A plan that reads no outer column, and what is left to ask of its rows. */
  record Lifted(Rel rel, List<Expression> conditions) {}

  /** Lifted rows in partitions, of which the conditions take either all rows or none. */
  private record Partitioned(Rel rel, List<ColumnRef> keys, List<Expression> conditions) {}

  ConditionLifter(ImmutableBitSet outer, Symbols symbols) {
    this.outer = outer;
    this.symbols = symbols;
  }

  /** Empty if the sub-query uses outer columns in any other way. */
  Optional<Lifted> lift(Rel rel) {
    if (!Rels.freeColumns(rel).intersects(outer)) {
      return Optional.of(new Lifted(rel, List.of()));
    }
    if (rel instanceof FilterRel filter) {
      return lift(filter.input())
          .map(
              below -> {
                List<Expression> own = new ArrayList<>(filter.conditions());
                List<Expression> lifted = Lists.extract(own, this::isCorrelated);
                return new Lifted(
                    FilterRel.of(below.rel(), own), Lists.concat(below.conditions(), lifted));
              });
    }
    if (rel instanceof JoinRel join) {
      return liftJoin(join);
    }
    // Without the conditions, a value would be computed for rows that no outer row asks for.
    if (readsOuter(rel) || (rel instanceof ComputeRel && Guards.mayNeedOne(rel.expressions()))) {
      return Optional.empty();
    }
    if (rel instanceof ComputeRel || rel instanceof HintRel) {
      return lift(rel.inputs().get(0))
          .map(below -> new Lifted(rel.withInputs(List.of(below.rel())), below.conditions()));
    }
    if (rel instanceof SortRel sort) {
      return lift(sort.input());
    }
    if (rel instanceof AggregateRel aggregate && !aggregate.keys().isEmpty()) {
      return liftGrouped(aggregate);
    }
    if (rel instanceof WindowRel window) {
      return partition(window.input(), ColumnSets.of(window.partition()))
          .map(below -> new Lifted(window.within(below.rel(), below.keys()), below.conditions()));
    }
    if (rel instanceof LimitRel limit) {
      return partition(LimitedGroups.unsorted(limit), ImmutableBitSet.of())
          .map(
              below ->
                  new Lifted(
                      LimitedGroups.apply(limit, below.rel(), below.keys(), symbols),
                      below.conditions()));
    }
    return Optional.empty();
  }

  /** Adds keys to an aggregate. If it had none, the caller must make up for empty groups. */
  Optional<Lifted> liftGrouped(AggregateRel aggregate) {
    if (readsOuter(aggregate)) {
      return Optional.empty();
    }
    return partition(aggregate.input(), ColumnSets.of(aggregate.keys()))
        .map(
            below ->
                new Lifted(
                    aggregate.with(below.rel(), Lists.concat(aggregate.keys(), below.keys())),
                    below.conditions()));
  }

  private Optional<Lifted> liftJoin(JoinRel join) {
    if (join.type() != JoinType.INNER) {
      boolean onlyLeft =
          join.type() != JoinType.FULL
              && !readsOuter(join)
              && !Rels.freeColumns(join.right()).intersects(outer);
      return lift(join.left())
          .filter(left -> onlyLeft)
          .map(
              left ->
                  new Lifted(
                      join.with(left.rel(), join.right(), join.conditions()), left.conditions()));
    }
    Optional<Lifted> left = lift(join.left());
    Optional<Lifted> right = lift(join.right());
    if (left.isEmpty() || right.isEmpty()) {
      return Optional.empty();
    }
    List<Expression> own = new ArrayList<>(join.conditions());
    List<Expression> lifted = Lists.extract(own, this::isCorrelated);
    lifted.addAll(left.get().conditions());
    lifted.addAll(right.get().conditions());
    return Optional.of(new Lifted(join.with(left.get().rel(), right.get().rel(), own), lifted));
  }

  /**
   * Lifts the conditions of an input that is to be divided into partitions.
   *
   * @param keys columns that are equal within each partition anyway
   */
  private Optional<Partitioned> partition(Rel input, ImmutableBitSet keys) {
    Optional<Lifted> lifted = lift(input);
    if (lifted.isEmpty()) {
      return Optional.empty();
    }
    ImmutableBitSet inner = lifted.get().rel().columns();
    RelStack rows = new RelStack(lifted.get().rel(), symbols);
    List<ColumnRef> added = new ArrayList<>();
    List<Expression> conditions = new ArrayList<>();
    for (Expression condition : lifted.get().conditions()) {
      ImmutableBitSet read = ColumnSets.of(condition);
      if (keys.contains(read.intersect(inner)) && Volatility.isStable(condition)) {
        conditions.add(condition);
        continue;
      }
      Equality equality = Equality.between(condition, read.except(inner), inner).orElse(null);
      if (equality == null) {
        return Optional.empty();
      }
      ColumnRef key = rows.column(equality.right(), "key");
      added.add(key);
      conditions.add(new Equality(equality.left(), key, equality.nullsMatch()).condition());
    }
    return Optional.of(new Partitioned(rows.build(), added, conditions));
  }

  private boolean isCorrelated(Expression condition) {
    return ColumnSets.touches(outer, condition);
  }

  private boolean readsOuter(Rel node) {
    return ColumnSets.of(node.expressions()).intersects(outer);
  }
}
