package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.sort.Prefixes;
import dev.paceline.plan.internal.vector.Rows;
import java.io.Serializable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Lets a scan under ORDER BY and LIMIT read its most promising chunks first, and skip those whose
 * best value is worse than that of enough rows which have already come through. So the latest rows
 * of a log cost one chunk for each task.
 */
final class TopScan implements Serializable {
  private final int tableColumn;
  private final DataType type;
  private final SortKey key;
  private final int limit;

  /** A sort prefix that {@code limit} rows of the result are known to reach. */
  private final AtomicLong bound = new AtomicLong(Long.MAX_VALUE);

  private TopScan(int tableColumn, DataType type, SortKey key, int limit) {
    this.tableColumn = tableColumn;
    this.type = type;
    this.key = key;
    this.limit = limit;
  }

  /** Lowers the input of a sort, of which only the first rows are wanted. */
  static Flow input(Lowering lowering, Sort sort, int limit) {
    Origin origin =
        sort.keys().isEmpty() ? null : originOf(sort.input(), sort.keys().get(0).column());
    if (origin != null && origin.suits(sort.keys().get(0))) {
      TopScan top = new TopScan(origin.tableColumn(), origin.type(), sort.keys().get(0), limit);
      lowering.topScans().put(origin.scan(), top);
      return lowering.lower(sort.input()).observed((task, rows) -> rows.map(top.new Watcher()));
    }
    return lowering.lower(sort.input());
  }

  /** The least sort prefix that a row of the chunk can have. */
  long bestPrefix(Chunk chunk) {
    return chunk
        .range(tableColumn)
        .map(
            range ->
                key.descending()
                    ? ~new Literal(type, range.max()).stored().low()
                    : new Literal(type, range.min()).stored().low())
        .orElse(Long.MIN_VALUE);
  }

  boolean stillWants(Chunk chunk) {
    return bestPrefix(chunk) <= bound.get();
  }

  /** Sets the bound by a task's first rows, which come from its best chunks. */
  private final class Watcher implements UnaryOperator<Rows> {
    private int seen;
    private long worst = Long.MIN_VALUE;

    @Override
    public Rows apply(Rows rows) {
      if (seen < limit) {
        seen += rows.count();
        worst = Math.max(worst, worstPrefix(rows));
        if (seen >= limit) {
          bound.accumulateAndGet(worst, Math::min);
        }
      }
      return rows;
    }
  }

  private long worstPrefix(Rows rows) {
    long[] prefixes = new long[rows.count()];
    Prefixes.read(rows.vector(key.column()), prefixes.length, key, prefixes);
    long worst = Long.MIN_VALUE;
    for (long prefix : prefixes) {
      worst = Math.max(worst, prefix);
    }
    return worst;
  }

  /** A column of a scan. */
  private record Origin(Scan scan, int column) {
    int tableColumn() {
      return scan.columns().get(column);
    }

    DataType type() {
      return scan.schema().type(column);
    }

    /** A chunk's range says nothing of its nulls. */
    boolean suits(SortKey key) {
      return scan.table().chunks().size() > 1
          && type().storage() == DataType.Storage.INTEGRAL
          && !type().mayExceedLong()
          && !(key.nullsFirst() && scan.schema().field(column).nullable());
    }
  }

  /** Follows a column down through the operators that treat each of a scan's rows on its own. */
  private static @Nullable Origin originOf(PlanNode node, int column) {
    if (node instanceof Scan scan) {
      return new Origin(scan, column);
    } else if (node instanceof Filter filter && Expressions.isDeterministic(filter.condition())) {
      return originOf(filter.input(), column);
    } else if (node instanceof Project project
        && project.expressions().stream().allMatch(Expressions::isDeterministic)
        && project.expressions().get(column) instanceof ColumnRef source) {
      return originOf(project.input(), source.index());
    } else if (node instanceof Join join
        && join.method().strategy() == JoinMethod.Strategy.BROADCAST
        && join.type().dropsUnmatched(join.method().build())
        && Expressions.isDeterministic(join.residual())) {
      int leftWidth = join.left().schema().size();
      if (join.method().build() == Side.RIGHT) {
        return column < leftWidth ? originOf(join.left(), column) : null;
      }
      return column >= leftWidth ? originOf(join.right(), column - leftWidth) : null;
    }
    return null;
  }
}
