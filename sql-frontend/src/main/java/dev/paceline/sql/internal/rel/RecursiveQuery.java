package dev.paceline.sql.internal.rel;

import dev.paceline.plan.internal.node.WorkingTable;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;

/**
 * A recursive common table expression. The left input gives the first rows, and the right one those
 * of each further round, from a {@link SourceTable} over the working table. Both have its types.
 */
public final class RecursiveQuery extends BiRel {
  private final WorkingTable working;
  private final boolean distinct;

  public RecursiveQuery(RelNode seed, RelNode step, WorkingTable working, boolean distinct) {
    super(seed.getCluster(), seed.getTraitSet(), seed, step);
    this.working = working;
    this.distinct = distinct;
  }

  public WorkingTable working() {
    return working;
  }

  public boolean distinct() {
    return distinct;
  }

  @Override
  protected RelDataType deriveRowType() {
    return left.getRowType();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("working", working).item("distinct", distinct);
  }
}
