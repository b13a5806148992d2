package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.node.Scan;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reads a table. It defines one column for each that the scan reads. */
public record ScanRel(Scan scan, List<ColumnRef> defined) implements Rel {

  public TableData table() {
    return scan.table();
  }

  /** Where a column is in the table. */
  public int positionOf(ColumnRef column) {
    return scan.columns().get(defined.indexOf(column));
  }

  public ColumnStatistics statistics(int definedIndex) {
    return table().statistics().get(scan.columns().get(definedIndex));
  }

  /** The scan of only the defined columns at the given positions. */
  public ScanRel only(List<Integer> positions) {
    return new ScanRel(
        new Scan(
            scan.tableName(), table(), Lists.select(scan.columns(), positions), scan.buckets()),
        Lists.select(defined, positions));
  }

  @Override
  public List<Rel> inputs() {
    return List.of();
  }

  @Override
  public Rel withInputs(List<Rel> inputs) {
    return this;
  }

  @Override
  public Rel renamed(UnaryOperator<ColumnRef> renaming) {
    return new ScanRel(scan, Lists.map(defined, renaming));
  }
}
