package dev.paceline.sql.internal.optimizer.rewrite;

import com.google.common.math.LongMath;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Ordering;
import dev.paceline.sql.internal.optimizer.algebra.RecursionRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Takes the first rows before the work that only those rows need: computing columns that they are
 * not ordered by, and left joins, which keep every row.
 */
public final class LimitPushDown {
  private LimitPushDown() {}

  public static Rel apply(Rel rel) {
    if (rel instanceof LimitRel limit && limit.maxRows().isPresent()) {
      return limit.input() instanceof SortRel sort
          ? push(limit, sort.order(), sort.input())
          : push(limit, List.of(), limit.input());
    }
    return rel.mapInputs(LimitPushDown::apply);
  }

  private static Rel push(LimitRel limit, List<Ordering> order, Rel input) {
    ImmutableBitSet keys = ColumnSets.of(Ordering.columns(order));
    if (input instanceof ComputeRel compute) {
      List<Integer> late =
          new ArrayList<>(ImmutableBitSet.range(compute.defined().size()).toList());
      List<Integer> early = Lists.extract(late, i -> keys.get(compute.defined().get(i).index()));
      Rel rows =
          early.isEmpty()
              ? push(limit, order, compute.input())
              : firstRows(limit, order, only(compute, early, apply(compute.input())));
      return only(compute, late, rows);
    }
    if (input instanceof JoinRel join
        && (join.type() == JoinType.LEFT || join.type() == JoinType.MARK)
        && join.left().columns().contains(keys)
        && limit.offset() == 0) {
      Rel joined = join.withInputs(List.of(push(limit, order, join.left()), apply(join.right())));
      return firstRows(limit, order, joined);
    }
    if (input instanceof RecursionRel recursion && order.isEmpty()) {
      long enough = LongMath.saturatedAdd(limit.offset(), limit.maxRows().orElseThrow());
      return firstRows(limit, order, apply(recursion.stoppingAt(enough)));
    }
    return firstRows(limit, order, apply(input));
  }

  private static Rel only(ComputeRel compute, List<Integer> positions, Rel input) {
    return ComputeRel.of(
        input,
        Lists.select(compute.defined(), positions),
        Lists.select(compute.expressions(), positions));
  }

  private static Rel firstRows(LimitRel limit, List<Ordering> order, Rel input) {
    return limit.withInputs(List.of(order.isEmpty() ? input : new SortRel(input, order)));
  }
}
