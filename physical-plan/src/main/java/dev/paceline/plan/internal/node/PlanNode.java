package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import java.util.List;

/**
 * One step of a physical plan. Nodes are immutable, so a plan can be cached and run many times.
 *
 * <p>A plan holds no exchanges: lowering adds them wherever a node needs its rows placed otherwise
 * than they are. Rows have an order, that of partitions and then of rows within each, which only
 * {@link Filter}, {@link Project}, {@link Limit} and {@link UnionAll} promise to keep.
 */
public interface PlanNode {
  /** The fields of the output. A field's {@code nullable} is derived, and so can be relied on. */
  Schema schema();

  List<PlanNode> inputs();
}
