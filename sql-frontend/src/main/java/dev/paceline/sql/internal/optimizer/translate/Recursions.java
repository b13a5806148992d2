package dev.paceline.sql.internal.optimizer.translate;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.node.WorkingTable;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.RecursionRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.SourceRel;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.rel.RelTypes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.TableScan;

/** Translates recursive common table expressions, and their references to themselves. */
final class Recursions {
  /** Calcite's table for the last round's rows, and ours. */
  private final Map<RelOptTable, WorkingTable> tables = new HashMap<>();

  private final RelTranslator rels;

  Recursions(RelTranslator rels) {
    this.rels = rels;
  }

  Table translate(RepeatUnion union) {
    WorkingTable working = workingTable(requireNonNull(union.getTransientTable()));
    List<DataType> types = working.schema().types();
    Table seed = SetOperations.cast(rels.translate(union.getSeedRel()), types, rels.symbols());
    Table step = SetOperations.cast(rels.translate(union.getIterativeRel()), types, rels.symbols());
    List<ColumnRef> columns = rels.columnsOf(working.schema());
    Rel recursion = new RecursionRel(seed, step, working, !union.all, Long.MAX_VALUE, columns);

    return new Table(recursion, columns);
  }

  Table lastRound(TableScan scan) {
    WorkingTable working = workingTable(scan.getTable());
    List<ColumnRef> columns = rels.columnsOf(working.schema());
    return new Table(new SourceRel(working, columns), columns);
  }

  private WorkingTable workingTable(RelOptTable table) {
    List<Field> fields =
        Lists.map(
            table.getRowType().getFieldList(),
            field -> new Field(field.getName(), RelTypes.dataType(field.getType()), true));
    String name = String.join(".", table.getQualifiedName());
    return tables.computeIfAbsent(table, key -> new WorkingTable(name, new Schema(fields)));
  }
}
