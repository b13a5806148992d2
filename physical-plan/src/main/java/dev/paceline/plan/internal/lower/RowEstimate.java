package dev.paceline.plan.internal.lower;

import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Guesses the size of a node's output, to choose a number of partitions. It ignores filters. */
final class RowEstimate {
  private RowEstimate() {}

  static long of(PlanNode node) {
    return largestSource(node, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  private static long largestSource(PlanNode node, Set<PlanNode> visited) {
    if (node instanceof Scan scan) {
      return scan.table().rowCount();
    }
    if (node instanceof Aggregate aggregate) {
      return aggregate.expectedGroups();
    }
    return visited.add(node)
        ? node.inputs().stream().mapToLong(input -> largestSource(input, visited)).max().orElse(0)
        : 0;
  }
}
