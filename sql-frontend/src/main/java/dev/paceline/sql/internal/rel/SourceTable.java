package dev.paceline.sql.internal.rel;

import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.sql.internal.syntax.Names;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;

/**
 * A table as one query reads it: all columns of a snapshot, a table function, or the last round of
 * a {@link RecursiveQuery}.
 *
 * <p>It is not Calcite's TableScan, whose digest knows a table by its name alone. Two lists of
 * VALUES, two series, or one file under two sets of options would then count as the same rows.
 */
public final class SourceTable extends AbstractRelNode {
  private final PlanNode plan;

  public SourceTable(RelOptCluster cluster, PlanNode plan) {
    super(cluster, cluster.traitSet());
    this.plan = plan;
  }

  public PlanNode read() {
    return plan;
  }

  @Override
  protected RelDataType deriveRowType() {
    return RelTypes.rowOf(Names.distinct(plan.schema().names()), plan.schema().types());
  }

  @Override
  public boolean deepEquals(@Nullable Object other) {
    return other instanceof SourceTable that && rows() == that.rows();
  }

  @Override
  public int deepHashCode() {
    return System.identityHashCode(rows());
  }

  /** The same object for all scans of one snapshot. */
  private Object rows() {
    return plan instanceof Scan scan ? scan.table() : plan;
  }
}
