package dev.paceline.sql.internal.optimizer.physical;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import java.util.List;
import java.util.Optional;

/** Recognises joins whose inputs come from tables that are kept partitioned on the join's keys. */
final class Colocation {
  private Colocation() {}

  /** Which columns of a plan's output its rows are hashed on, into how many partitions. */
  private record Hashing(List<Integer> columns, int partitions) {}

  static boolean needsNoExchange(PlanNode left, PlanNode right, List<JoinKey> keys) {
    Optional<Hashing> leftKeys =
        hashing(left).flatMap(found -> moved(found, Lists.map(keys, JoinKey::left)));
    return leftKeys.isPresent()
        && leftKeys.equals(
            hashing(right).flatMap(found -> moved(found, Lists.map(keys, JoinKey::right))));
  }

  private static Optional<Hashing> hashing(PlanNode node) {
    if (node instanceof Scan scan) {
      return scan.buckets()
          .flatMap(
              buckets -> of(Lists.map(buckets.keys(), scan.columns()::indexOf), buckets.count()));
    }
    if (node instanceof Filter filter) {
      return hashing(filter.input());
    }
    if (node instanceof Project project) {
      return hashing(project.input()).flatMap(found -> moved(found, project.expressions()));
    }
    if (node instanceof Aggregate aggregate) {
      return hashing(aggregate.input())
          .flatMap(
              found -> of(Lists.map(found.columns, aggregate.keys()::indexOf), found.partitions));
    }
    if (node instanceof Join join
        && !join.type().pads(Side.RIGHT)
        && (join.method().strategy() == JoinMethod.Strategy.BROADCAST
            ? join.method().build() == Side.RIGHT
            : needsNoExchange(join.left(), join.right(), join.keys()))) {
      return hashing(join.left());
    }
    return Optional.empty();
  }

  /** The hashing in terms of the positions of some expressions. */
  private static Optional<Hashing> moved(Hashing hashing, List<Expression> expressions) {
    List<Integer> sources =
        Lists.map(expressions, value -> value instanceof ColumnRef column ? column.index() : -1);
    return of(Lists.map(hashing.columns, sources::indexOf), hashing.partitions);
  }

  private static Optional<Hashing> of(List<Integer> columns, int partitions) {
    return columns.contains(-1) ? Optional.empty() : Optional.of(new Hashing(columns, partitions));
  }
}
