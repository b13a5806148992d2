package dev.paceline.sql.internal.optimizer.join;

import dev.paceline.plan.internal.node.Side;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import org.jspecify.annotations.Nullable;

/**
 * One way to join some inputs of a {@link JoinGraph}.
 *
 * @param inputs as bits
 * @param neighbours the inputs that a condition links these with
 * @param split null for a single input
 */
record JoinTree(
    long inputs,
    long neighbours,
    double rows,
    double rowBytes,
    double cost,
    @Nullable Split split) {

  /** The last join. An attached input is always on the right. */
  record Split(JoinTree left, JoinTree right, Side build) {}

  JoinRel.Size size() {
    return new JoinRel.Size(rows, rows * rowBytes);
  }

  /** Whether an edge can first be applied when this tree is joined with another. */
  boolean completes(JoinGraph.Edge edge, JoinTree right, boolean rightIsAttached) {
    return (edge.inputs() & ~(inputs | right.inputs)) == 0
        && (edge.inputs() & right.inputs) != 0
        && (rightIsAttached || (edge.inputs() & inputs) != 0);
  }
}
