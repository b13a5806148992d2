package dev.paceline.sql.internal.optimizer.join;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.cost.Estimate;
import dev.paceline.sql.internal.optimizer.cost.Estimator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/** Puts neighbouring joins into their cheapest order, and notes on each which side to build. */
public final class JoinOrderer {
  private final Estimator estimator;

  private final UnaryOperator<Rel> planner;

  /** The planner is called on each input, and must order the joins within it. */
  public JoinOrderer(Estimator estimator, UnaryOperator<Rel> planner) {
    this.estimator = estimator;
    this.planner = planner;
  }

  /** Orders the region that {@link JoinRegion#startsAt starts at} a node. */
  public Rel order(Rel rel) {
    JoinRegion region = JoinRegion.of(rel);
    JoinGraph graph = new JoinGraph(region.inputs(), region.conditions(), planner, estimator);
    JoinPricer pricer = new JoinPricer(graph);
    JoinTree best = JoinSearch.best(pricer);
    Rel joined = assemble(best, graph, pricer);
    List<Estimate> inputs = Lists.map(graph.vertices, JoinGraph.Vertex::estimate);
    Estimate estimate = Estimate.combine(inputs, best.rows(), best.cost());
    ImmutableBitSet columns = joined.columns();
    estimate.columns().keySet().removeIf(id -> !columns.get(id));
    estimator.record(joined, estimate);
    if (joined instanceof FilterRel filter) {
      // A filter further up may merge with this one, and then asks for its input.
      estimator.record(filter.input(), estimate);
    }
    return region.complete(joined);
  }

  private static Rel assemble(JoinTree tree, JoinGraph graph, JoinPricer pricer) {
    JoinTree.Split split = tree.split();
    if (split == null) {
      return graph.vertices.get(Long.numberOfTrailingZeros(tree.inputs())).rel();
    }
    JoinTree left = split.left();
    JoinTree right = split.right();
    Rel leftRel = assemble(left, graph, pricer);
    Rel rightRel = assemble(right, graph, pricer);
    JoinRel.Choice choice = new JoinRel.Choice(split.build(), left.size(), right.size());
    JoinGraph.Attachment attachment = pricer.attachmentOf(right);
    List<Expression> conditions =
        Lists.map(
            Lists.filter(graph.edges, edge -> left.completes(edge, right, attachment != null)),
            JoinGraph.Edge::condition);
    if (attachment != null) {
      JoinRel join = attachment.join();
      return FilterRel.of(
          join.with(leftRel, rightRel, join.conditions()).withChoice(choice), conditions);
    }
    for (JoinGraph.EqualityClass each : graph.classes) {
      if ((each.inputs() & left.inputs()) != 0 && (each.inputs() & right.inputs()) != 0) {
        ColumnRef leftKey = each.largestIn(left.inputs()).column();
        conditions.add(
            new Equality(leftKey, each.largestIn(right.inputs()).column(), false).condition());
      }
    }
    return JoinRel.of(leftRel, rightRel, JoinType.INNER, conditions).withChoice(choice);
  }
}
