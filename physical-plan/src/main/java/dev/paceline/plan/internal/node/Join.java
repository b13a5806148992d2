package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import java.util.List;

/**
 * A hash join; without keys, every pair of rows is tried.
 *
 * <p>When a broadcast side's keys are selective, lowering also applies them as filters further down
 * the other input, through aggregates and other joins.
 *
 * @param residual must also be true of a matching pair; it sees the left columns, then the right
 */
public record Join(
    PlanNode left,
    PlanNode right,
    JoinType type,
    List<JoinKey> keys,
    Expression residual,
    JoinMethod method)
    implements PlanNode {
  public Join {
    keys = List.copyOf(keys);
    if (!supports(type, keys, residual, method.strategy(), method.build())) {
      throw new IllegalArgumentException("A " + type + " join cannot be run as " + method);
    }
  }

  /** Whether a join can be run in the given way. At least one way always can. */
  public static boolean supports(
      JoinType type,
      List<JoinKey> keys,
      Expression residual,
      JoinMethod.Strategy strategy,
      Side build) {
    boolean broadcast = strategy == JoinMethod.Strategy.BROADCAST;
    if (keys.stream().anyMatch(key -> key.nulls() == JoinKey.Nulls.UNKNOWN)) {
      // Every left row must learn whether the right input holds a null anywhere.
      return type == JoinType.MARK
          && keys.size() == 1
          && residual.equals(Literal.TRUE)
          && broadcast
          && build == Side.RIGHT;
    }
    if (type == JoinType.MARK && residual.nullable()) {
      return build == Side.RIGHT;
    }
    return !(broadcast && type.pads(build));
  }

  public PlanNode input(Side side) {
    return side == Side.LEFT ? left : right;
  }

  @Override
  public Schema schema() {
    Schema leftFields = left.schema();
    if (type.pairsRows()) {
      Schema rightFields = right.schema();
      return (type.pads(Side.RIGHT) ? leftFields.asNullable() : leftFields)
          .concat(type.pads(Side.LEFT) ? rightFields.asNullable() : rightFields);
    }
    if (type != JoinType.MARK) {
      return leftFields;
    }
    boolean mayBeUnknown =
        residual.nullable() || keys.stream().anyMatch(key -> key.nulls() == JoinKey.Nulls.UNKNOWN);
    return leftFields.concat(Schema.of(new Field("mark", DataType.BOOLEAN, mayBeUnknown)));
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(left, right);
  }
}
