package dev.paceline.sql.internal.validate;

import com.google.common.collect.ImmutableList;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ResolvedOperator;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlKind;

/**
 * A function over a window. Its operands are the arguments, the partition keys and the order keys.
 * Calcite's own OVER refuses much that DuckDB takes, such as a rank with no order.
 */
public final class WindowOperator extends ResolvedOperator {
  /** The rows around the current one that the function reads. */
  public record Frame(
      boolean rows,
      boolean groups,
      RexWindowBound start,
      RexWindowBound end,
      RexWindowExclusion exclusion) {
    public static final Frame DEFAULT =
        new Frame(
            false,
            false,
            RexWindowBounds.UNBOUNDED_PRECEDING,
            RexWindowBounds.CURRENT_ROW,
            RexWindowExclusion.EXCLUDE_NO_OTHER);
  }

  /** All of a call but its function and operands. */
  public record Shape(
      int arguments,
      int partitionKeys,
      List<Direction> order,
      Frame frame,
      boolean distinct,
      boolean ignoreNulls) {}

  private final Shape shape;

  public WindowOperator(String function, Shape shape) {
    super(function, SqlKind.OTHER_FUNCTION, shape);
    this.shape = shape;
  }

  Shape shape() {
    return shape;
  }

  public RexNode toRex(RexBuilder builder, DataType type, List<RexNode> operands) {
    int firstOrderKey = shape.arguments() + shape.partitionKeys();
    List<RexFieldCollation> order = new ArrayList<>();
    for (Direction direction : shape.order()) {
      order.add(direction.of(operands.get(firstOrderKey + order.size())));
    }
    Frame frame = shape.frame();
    return builder.makeOver(
        RelTypes.of(type),
        new AggregateOperator(getName(), frame.groups(), type),
        operands.subList(0, shape.arguments()),
        operands.subList(shape.arguments(), firstOrderKey),
        ImmutableList.copyOf(order),
        frame.start(),
        frame.end(),
        frame.exclusion(),
        frame.rows(),
        /* allowPartial= */ true,
        /* nullWhenCountZero= */ false,
        shape.distinct(),
        shape.ignoreNulls());
  }
}
