package dev.paceline.sql.internal.optimizer.rewrite;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Dependencies;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.ScanRel;
import dev.paceline.sql.internal.optimizer.algebra.SharedPlan;
import dev.paceline.sql.internal.optimizer.algebra.SharedRel;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.algebra.ValuesRel;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;

/** Drops the columns that nothing reads, and the joins that were only there to supply them. */
public final class ColumnPruner {
  /** For each shared plan, the columns of its body that some reader needs. */
  private final Map<SharedPlan, ImmutableBitSet> demands = new HashMap<>();

  private ColumnPruner() {}

  public static Rel apply(Rel root, List<ColumnRef> outputs) {
    ColumnPruner pass = new ColumnPruner();
    Rel pruned = pass.prune(root, ColumnSets.of(outputs));
    for (SharedPlan plan : SharedPlan.below(pruned)) {
      ImmutableBitSet needed = pass.demands.get(plan);
      if (needed != null) {
        plan.setBody(pass.prune(plan.body(), needed));
      }
    }
    return pruned;
  }

  private Rel prune(Rel rel, ImmutableBitSet needed) {
    if (rel instanceof JoinRel join && isRedundant(join, needed)) {
      return prune(join.left(), needed);
    }
    List<Integer> kept = new ArrayList<>();
    List<ColumnRef> defined = rel.defined();
    for (int i = 0; i < defined.size(); i++) {
      if (needed.get(defined.get(i).index())) {
        kept.add(i);
      }
    }
    if (kept.isEmpty() && (rel instanceof ComputeRel || rel instanceof WindowRel)) {
      return prune(rel.inputs().get(0), needed);
    }
    Rel narrowed = narrow(rel, kept);
    if (narrowed instanceof SharedRel reader) {
      demands.merge(reader.plan(), ColumnSets.of(reader.sources()), ImmutableBitSet::union);
    }
    ImmutableBitSet below = needed.union(ColumnSets.of(narrowed.expressions()));
    return narrowed.mapInputs(input -> prune(input, below));
  }

  private static boolean isRedundant(JoinRel join, ImmutableBitSet needed) {
    return switch (join.type()) {
      case MARK -> !needed.intersects(ColumnSets.of(join.defined()));
      case LEFT ->
          !needed.intersects(join.right().columns()) && Dependencies.matchesAtMostOne(join);
      default -> false;
    };
  }

  /** The node defining only the columns at the given positions. */
  private static Rel narrow(Rel rel, List<Integer> kept) {
    List<ColumnRef> defined = Lists.select(rel.defined(), kept);
    if (rel instanceof ScanRel scan) {
      return scan.only(kept);
    }
    if (rel instanceof ValuesRel values) {
      Batch rows = values.rows();
      return new ValuesRel(defined, new Batch(Lists.select(rows.columns(), kept), rows.rowCount()));
    }
    if (rel instanceof ComputeRel compute) {
      return new ComputeRel(compute.input(), defined, Lists.select(compute.expressions(), kept));
    }
    if (rel instanceof AggregateRel aggregate) {
      return aggregate.keys().isEmpty() && kept.isEmpty()
          ? new ValuesRel(List.of(), new Batch(List.of(), 1))
          : aggregate.only(kept);
    }
    if (rel instanceof UnionRel union) {
      return new UnionRel(
          Lists.map(
              union.branches(),
              branch -> new Table(branch.rel(), Lists.select(branch.columns(), kept))),
          defined);
    }
    if (rel instanceof SharedRel reader) {
      return new SharedRel(reader.plan(), Lists.select(reader.sources(), kept), defined);
    }
    if (rel instanceof WindowRel window) {
      return new WindowRel(
          window.input(),
          window.partition(),
          window.order(),
          defined,
          Lists.select(window.uses(), kept));
    }
    return rel;
  }
}
