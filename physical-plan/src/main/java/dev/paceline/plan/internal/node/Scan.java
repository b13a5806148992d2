package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.TableData;
import java.util.List;
import java.util.Optional;

/**
 * Reads some columns of a table. A {@link Filter} directly above also skips whole chunks.
 *
 * @param buckets present if the table's rows are kept hash-partitioned
 */
public record Scan(
    String tableName, TableData table, List<Integer> columns, Optional<Buckets> buckets)
    implements PlanNode {
  public Scan {
    columns = List.copyOf(columns);
  }

  public Scan(String tableName, TableData table, List<Integer> columns) {
    this(tableName, table, columns, Optional.empty());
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
