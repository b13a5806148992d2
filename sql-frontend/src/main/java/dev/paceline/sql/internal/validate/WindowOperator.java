package dev.paceline.sql.internal.validate;

import dev.paceline.plan.internal.window.Frame;
import dev.paceline.sql.internal.rel.ResolvedOperator;
import java.util.List;
import org.apache.calcite.sql.SqlKind;

/**
 * A function over a window. Its operands are the arguments, the partition keys, the order keys, the
 * keys that order the arguments, and the offsets of the frame. Calcite's own OVER refuses much that
 * DuckDB takes, such as a rank with no order.
 */
public final class WindowOperator extends ResolvedOperator {
  /**
   * All of a call but its function and operands.
   *
   * @param frame each offset is a column that has the index of its operand
   */
  public record Shape(
      int arguments,
      int partitionKeys,
      List<Direction> order,
      List<Direction> argumentOrder,
      Frame frame,
      boolean distinct,
      boolean ignoreNulls) {}

  private final Shape shape;

  public WindowOperator(String function, Shape shape) {
    super(function, SqlKind.OTHER_FUNCTION, shape);
    this.shape = shape;
  }

  public Shape shape() {
    return shape;
  }
}
