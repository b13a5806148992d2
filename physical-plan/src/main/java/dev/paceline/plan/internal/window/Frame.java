package dev.paceline.plan.internal.window;

import dev.paceline.plan.internal.expr.Expression;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of its partition that a window function sees from each row. */
public record Frame(Frame.Unit unit, Frame.Edge start, Frame.Edge end, Frame.Exclusion exclusion)
    implements Serializable {
  /** The frame of a window that names none. Without ORDER BY it is the whole partition. */
  public static final Frame DEFAULT =
      new Frame(Unit.RANGE, Edge.UNBOUNDED_PRECEDING, Edge.CURRENT_ROW, Exclusion.NO_OTHERS);

  /** What an offset counts: rows, a distance in the sort key, or groups of rows that tie. */
  public enum Unit {
    ROWS,
    RANGE,
    GROUPS
  }

  /** The rows that are left out: none, the row itself, all that tie with it, or those but it. */
  public enum Exclusion {
    NO_OTHERS,
    CURRENT_ROW,
    GROUP,
    TIES
  }

  /**
   * One end of a frame.
   *
   * @param direction -1 before the current row, 0 at it, 1 after it
   * @param offset null at the current row or at an end of the partition
   */
  public record Edge(int direction, @Nullable Expression offset) implements Serializable {
    public static final Edge UNBOUNDED_PRECEDING = new Edge(-1, null);
    public static final Edge CURRENT_ROW = new Edge(0, null);
    public static final Edge UNBOUNDED_FOLLOWING = new Edge(1, null);

    public static Edge preceding(Expression offset) {
      return new Edge(-1, offset);
    }

    public static Edge following(Expression offset) {
      return new Edge(1, offset);
    }

    Edge rewrite(UnaryOperator<Expression> rule) {
      return offset == null ? this : new Edge(direction, rule.apply(offset));
    }
  }

  public List<Expression> offsets() {
    return Stream.of(start.offset(), end.offset()).filter(Objects::nonNull).toList();
  }

  public Frame rewrite(UnaryOperator<Expression> rule) {
    return new Frame(unit, start.rewrite(rule), end.rewrite(rule), exclusion);
  }
}
