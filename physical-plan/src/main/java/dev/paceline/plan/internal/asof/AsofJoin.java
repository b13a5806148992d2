package dev.paceline.plan.internal.asof;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.PlanNode;
import java.util.List;

/**
 * Pairs each left row with the one right row that has equal keys and the nearest time for which
 * {@code leftTime operator rightTime} holds. The times may be of any type.
 *
 * @param keepsUnmatched whether a left row with no such row appears, beside nulls
 * @param rightTime an expression over the right input alone
 */
public record AsofJoin(
    PlanNode left,
    PlanNode right,
    boolean keepsUnmatched,
    List<JoinKey> keys,
    Comparison.Operator operator,
    Expression leftTime,
    Expression rightTime)
    implements PlanNode {
  public AsofJoin {
    keys = List.copyOf(keys);
    Expressions.requireComparable(leftTime, rightTime);
    if (operator.mirrored() == operator) {
      throw new QueryException(
          ErrorCode.INVALID_QUERY,
          "An ASOF join needs one condition with <, <=, > or >=, as in a.time >= b.time.");
    }
  }

  @Override
  public Schema schema() {
    return left.schema().concat(keepsUnmatched ? right.schema().asNullable() : right.schema());
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(left, right);
  }
}
