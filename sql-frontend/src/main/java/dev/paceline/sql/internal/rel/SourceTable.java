package dev.paceline.sql.internal.rel;

import com.google.common.collect.ImmutableList;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.sql.internal.syntax.Names;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.AbstractTable;

/** A table as one query reads it: a scan of all columns of a snapshot, or a table function. */
public final class SourceTable extends AbstractTable {
  private final PlanNode plan;

  private SourceTable(PlanNode plan) {
    this.plan = plan;
  }

  public static RelNode scan(RelOptCluster cluster, String name, PlanNode plan) {
    SourceTable table = new SourceTable(plan);
    RelDataType row = table.getRowType(RelTypes.FACTORY);
    return LogicalTableScan.create(
        cluster, RelOptTableImpl.create(null, row, table, ImmutableList.of(name)), List.of());
  }

  public PlanNode read() {
    return plan;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    return RelTypes.rowOf(Names.distinct(plan.schema().names()), plan.schema().types());
  }
}
