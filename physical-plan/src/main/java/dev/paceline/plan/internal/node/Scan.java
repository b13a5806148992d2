package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.TableData;
import java.util.List;

/** Reads some columns of a table. A {@link Filter} directly above also skips whole chunks. */
public record Scan(String tableName, TableData table, List<Integer> columns) implements PlanNode {
  public Scan {
    columns = List.copyOf(columns);
  }

  @Override
  public Schema schema() {
    return table.schema().select(columns);
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of();
  }
}
