package dev.paceline.sql.internal.rel;

import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.sql.internal.syntax.Names;
import java.util.List;
import org.apache.calcite.linq4j.tree.TableExpressionFactory;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.schema.impl.ListTransientTable;

/** A table as one query reads it: a scan of all columns of a snapshot, or a table function. */
public final class SourceTable extends AbstractTable {
  private final PlanNode plan;

  private SourceTable(PlanNode plan) {
    this.plan = plan;
  }

  public static RelNode scan(RelOptCluster cluster, String name, PlanNode plan) {
    SourceTable table = new SourceTable(plan);
    RelDataType row = table.getRowType(RelTypes.FACTORY);
    return LogicalTableScan.create(cluster, prepared(name, row, table), List.of());
  }

  /** What the step of a recursive query scans for the rows of the round before. */
  public static RelOptTable workTable(String name, RelDataType row) {
    return prepared(name, row, new ListTransientTable(name, row));
  }

  private static RelOptTable prepared(String name, RelDataType row, Table table) {
    return RelOptTableImpl.create(null, row, List.of(name), table, (TableExpressionFactory) null);
  }

  public PlanNode read() {
    return plan;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    return RelTypes.rowOf(Names.distinct(plan.schema().names()), plan.schema().types());
  }
}
