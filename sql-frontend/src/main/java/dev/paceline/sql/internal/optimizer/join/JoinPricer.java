package dev.paceline.sql.internal.optimizer.join;

import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.cost.ColumnEstimate;
import dev.paceline.sql.internal.optimizer.cost.CostModel;
import dev.paceline.sql.internal.optimizer.cost.Estimate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Estimates the join of two trees, and picks the side that is cheaper to build. */
final class JoinPricer {
  /** An anti join is rarely written to give nothing, even where every key seems to have a match. */
  private static final double MIN_UNMATCHED = 0.1;

  /** The share of an input's cost that a filter on its keys cannot save, as it must be read. */
  private static final double UNAVOIDABLE = 0.2;

  /** Keeps the products of many cross joins finite. */
  private static final double MAX_ROWS = 1e100;

  private final JoinGraph graph;

  /** The inputs whose cost is mostly that of an aggregate. */
  private final long aggregated;

  JoinPricer(JoinGraph graph) {
    this.graph = graph;
    long found = 0;
    for (int i = 0; i < graph.vertices.size(); i++) {
      boolean groups =
          Rels.contains(
              graph.vertices.get(i).rel(),
              node -> node instanceof AggregateRel aggregate && !aggregate.keys().isEmpty());
      found |= groups ? 1L << i : 0;
    }
    aggregated = found;
  }

  List<JoinTree> singleInputs() {
    List<JoinTree> trees = new ArrayList<>();
    for (JoinGraph.Vertex vertex : graph.vertices) {
      Estimate estimate = vertex.estimate();
      trees.add(
          new JoinTree(
              1L << trees.size(),
              vertex.neighbours(),
              estimate.rows(),
              estimate.rowBytes(),
              estimate.cost(),
              null));
    }
    return trees;
  }

  /** Null unless the tree is an attached input that is yet to be joined. */
  JoinGraph.@Nullable Attachment attachmentOf(JoinTree tree) {
    return tree.split() == null
        ? graph.vertices.get(Long.numberOfTrailingZeros(tree.inputs())).attachment()
        : null;
  }

  /** Null if the trees cannot be joined yet, or only by a cross product that is not allowed. */
  @Nullable JoinTree join(JoinTree first, JoinTree second, boolean allowCrossProduct) {
    Cancellation.checkpoint();
    JoinGraph.Attachment firstAttachment = attachmentOf(first);
    JoinGraph.Attachment secondAttachment = attachmentOf(second);
    if (firstAttachment != null) {
      return secondAttachment == null ? attach(second, first, firstAttachment) : null;
    }
    if (secondAttachment != null) {
      return attach(first, second, secondAttachment);
    }
    return allowCrossProduct || (first.neighbours() & second.inputs()) != 0
        ? joinInner(first, second, allowCrossProduct)
        : null;
  }

  private @Nullable JoinTree joinInner(JoinTree left, JoinTree right, boolean allowCrossProduct) {
    boolean keyed = false;
    boolean linked = false;
    double matches = left.rows() * right.rows();
    for (JoinGraph.EqualityClass each : graph.classes) {
      if ((each.inputs() & left.inputs()) != 0 && (each.inputs() & right.inputs()) != 0) {
        keyed = true;
        ColumnEstimate leftKey = each.fewestValuesIn(left.inputs()).estimate();
        matches *= leftKey.equalFraction(each.fewestValuesIn(right.inputs()).estimate());
      }
    }
    double composite = 1;
    for (JoinGraph.CompositeKey key : graph.compositeKeys) {
      if ((key.inputs() & left.inputs()) != 0 && (key.inputs() & right.inputs()) != 0) {
        composite = Math.max(composite, key.factor());
      }
    }
    matches *= composite;
    double residual = 1;
    for (JoinGraph.Edge edge : graph.edges) {
      if (left.completes(edge, right, false)) {
        linked = true;
        if (edge.isKeyOf(left.inputs(), right.inputs())) {
          keyed = true;
          matches *= edge.fraction();
        } else {
          residual *= edge.fraction();
        }
      }
    }
    return keyed || linked || allowCrossProduct
        ? cheaperBuild(left, right, JoinType.INNER, keyed, matches, matches * residual)
        : null;
  }

  private @Nullable JoinTree attach(
      JoinTree left, JoinTree right, JoinGraph.Attachment attachment) {
    if ((attachment.requires() & ~left.inputs()) != 0) {
      return null;
    }
    double candidates = right.rows() * attachment.keyFraction();
    double perRow = candidates * attachment.residualFraction();
    double matched = Math.min(perRow, attachment.containedFraction());
    JoinType type = attachment.join().type();
    double rows =
        switch (type) {
          case INNER -> left.rows() * perRow;
          case LEFT, RIGHT -> left.rows() * (perRow + 1 - matched);
          case FULL -> Math.max(left.rows() * (perRow + 1 - matched), right.rows());
          case SEMI -> left.rows() * matched;
          case ANTI -> left.rows() * Math.max(MIN_UNMATCHED, 1 - matched);
          case MARK -> left.rows();
        };
    for (JoinGraph.Edge edge : graph.edges) {
      rows *= left.completes(edge, right, true) ? edge.fraction() : 1;
    }
    return cheaperBuild(left, right, type, attachment.keyed(), left.rows() * candidates, rows);
  }

  private JoinTree cheaperBuild(
      JoinTree left, JoinTree right, JoinType type, boolean keyed, double matches, double rows) {
    double buildRight = cost(right, left, type, Side.RIGHT, keyed, matches);
    double buildLeft =
        keyed || type == JoinType.INNER
            ? cost(left, right, type, Side.LEFT, keyed, matches)
            : Double.POSITIVE_INFINITY;
    return new JoinTree(
        left.inputs() | right.inputs(),
        left.neighbours() | right.neighbours(),
        Math.max(1, Math.min(rows, MAX_ROWS)),
        left.rowBytes() + (type.pairsRows() ? right.rowBytes() : 0),
        Math.min(buildLeft, buildRight),
        new JoinTree.Split(left, right, buildLeft < buildRight ? Side.LEFT : Side.RIGHT));
  }

  private double cost(
      JoinTree build, JoinTree probe, JoinType type, Side side, boolean keyed, double matches) {
    if (!keyed) {
      return build.cost() + probe.cost() + CostModel.nestedLoopJoin(build.size(), probe.rows());
    }
    double probeCost = probe.cost();
    double joinCost = CostModel.hashJoin(build.size(), probe.rows(), matches);
    if (type.pads(side)) {
      joinCost += CostModel.shuffle(build.rows() + probe.rows());
    } else if (probe.split() == null
        && (probe.inputs() & aggregated) != 0
        && (side == Side.LEFT || type == JoinType.INNER || type == JoinType.SEMI)) {
      // The built keys filter the aggregate's input, so that it makes only groups that will match.
      probeCost *= Math.min(1, UNAVOIDABLE + matches / probe.rows());
    }
    return build.cost() + probeCost + joinCost;
  }
}
