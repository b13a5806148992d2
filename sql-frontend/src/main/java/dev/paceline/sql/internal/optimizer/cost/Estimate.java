package dev.paceline.sql.internal.optimizer.cost;

import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.sql.internal.optimizer.algebra.Volatility;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a plan is thought to give.
 *
 * @param rows at least one, so that products of estimates still tell plans apart
 * @param cost of the whole plan, in the units of {@link CostModel}
 * @param columns by id
 */
public record Estimate(double rows, double cost, Map<Integer, ColumnEstimate> columns) {
  /** A function of a column, such as a year or a prefix, usually has far fewer values. */
  private static final double FUNCTION_EXPONENT = 0.75;

  public Estimate {
    rows = Math.max(1, rows);
  }

  /** The columns of several plans side by side. */
  public static Estimate combine(List<Estimate> parts, double rows, double cost) {
    Map<Integer, ColumnEstimate> columns = new HashMap<>();
    parts.forEach(part -> columns.putAll(part.withRows(rows, 0).columns));
    return new Estimate(rows, cost, columns);
  }

  /** The same columns in more or fewer rows. */
  Estimate withRows(double newRows, double addedCost) {
    Map<Integer, ColumnEstimate> sampled = new HashMap<>(columns);
    sampled.replaceAll((id, column) -> column.sampled(rows, Math.max(1, newRows)));
    return new Estimate(newRows, cost + addedCost, sampled);
  }

  public double rowBytes() {
    double bytes = 0;
    for (ColumnEstimate column : columns.values()) {
      bytes += column.bytes();
    }
    return bytes;
  }

  /** The values of an expression over these columns. */
  public ColumnEstimate of(Expression expression) {
    if (expression instanceof ColumnRef column) {
      ColumnEstimate known = columns.get(column.index());
      return known == null ? ColumnEstimate.of(column.type(), rows, rows) : known;
    }
    if (expression instanceof NumericCast cast) {
      return of(cast.operand());
    }
    List<Expression> sources = new ArrayList<>(expression.operands());
    if (expression instanceof Case choice) {
      choice.branches().forEach(branch -> sources.remove(branch.condition()));
    }
    boolean picksOne = expression instanceof Case || expression instanceof Coalesce;
    double distinct = picksOne ? 0 : 1;
    double tableRows = 1;
    for (Expression source : sources) {
      ColumnEstimate values = of(source);
      distinct = picksOne ? distinct + values.distinct() : distinct * values.distinct();
      tableRows = Math.max(tableRows, values.tableRows());
    }
    if (expression instanceof Call call) {
      distinct = Volatility.isStable(call) ? Math.pow(distinct, FUNCTION_EXPONENT) : rows;
    }
    return ColumnEstimate.of(expression.type(), Math.min(rows, distinct), tableRows);
  }
}
