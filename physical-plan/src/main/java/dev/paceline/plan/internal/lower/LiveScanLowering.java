package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.formats.internal.table.LiveRows;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import java.util.List;
import java.util.Objects;

/**
 * Scans a table of another database, which is told the columns and what it can use of the filter.
 */
final class LiveScanLowering {
  private static final LiveRows.Filter UNKNOWN = new LiveRows.All(List.of());

  private LiveScanLowering() {}

  /**
   * Notes that only some of a node's rows are wanted. A filter is tested again here and may drop
   * more, so the limit reaches only a scan without one.
   */
  static void noteLimit(Lowering lowering, PlanNode node, long rows) {
    if (node instanceof Project project) {
      noteLimit(lowering, project.input(), rows);
    } else if (node instanceof Scan scan && scan.table().live() != null) {
      lowering.scanLimits().put(scan, rows);
    }
  }

  static Flow lower(
      Lowering lowering, Scan scan, LiveRows live, Expression condition, List<KeyFilter> filters) {
    long limit = Objects.requireNonNullElse(lowering.scanLimits().remove(scan), Long.MAX_VALUE);
    List<LiveRows.Part> parts =
        live.parts(scan.columns(), filter(condition, scan.columns()), limit);
    Rdd<Batch> rdd =
        Primitives.source(
            lowering.context(),
            "rows of " + scan.tableName(),
            parts,
            (task, part) -> part.open(task));
    Outline outline =
        Outline.of(
            () ->
                "Scan %s in %d %s: %s"
                    .formatted(
                        scan.tableName(),
                        parts.size(),
                        parts.size() == 1 ? "partition" : "partitions",
                        parts.get(0).request()));
    Flow flow =
        Flow.from(
            "scan " + scan.tableName(),
            Inlet.of(rdd, (task, batches) -> RowSource.of(batches)),
            scan.schema(),
            Placement.unknown(parts.size()),
            outline);
    return KeyFilter.apply(flow, condition, filters);
  }

  private static LiveRows.Filter filter(Expression condition, List<Integer> columns) {
    if (condition instanceof Logical logical) {
      List<LiveRows.Filter> operands =
          logical.operands().stream().map(operand -> filter(operand, columns)).toList();
      return logical.operator() == Logical.Operator.AND
          ? new LiveRows.All(operands)
          : new LiveRows.Any(operands);
    }
    if (condition instanceof InList in) {
      return test(in.operand(), "IN", in.items(), columns);
    }
    if (condition instanceof IsNull isNull) {
      return test(isNull.operand(), "IS NULL", List.of(), columns);
    }
    if (condition instanceof Not not && not.operand() instanceof IsNull isNull) {
      return test(isNull.operand(), "IS NOT NULL", List.of(), columns);
    }
    if (condition instanceof Comparison comparison
        && comparison.operator() != Comparison.Operator.NOT_DISTINCT) {
      if (comparison.right() instanceof Literal literal) {
        return test(comparison.left(), comparison.operator().symbol(), List.of(literal), columns);
      }
      if (comparison.left() instanceof Literal literal) {
        return test(
            comparison.right(),
            comparison.operator().mirrored().symbol(),
            List.of(literal),
            columns);
      }
    }
    return UNKNOWN;
  }

  private static LiveRows.Filter test(
      Expression operand, String operator, List<Literal> literals, List<Integer> columns) {
    List<Object> values = literals.stream().map(Literal::value).filter(Objects::nonNull).toList();
    return Expressions.storedAs(operand) instanceof ColumnRef column
            && values.size() == literals.size()
        ? new LiveRows.Test(columns.get(column.index()), operator, values)
        : UNKNOWN;
  }
}
