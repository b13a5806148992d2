package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes an aggregate from all the rows of each frame. Neighbours with equal frames share one.
 */
final class EachFrame {
  /** An accumulator may keep its values, so a new one takes over after this many. */
  private static final int ROWS_PER_ACCUMULATOR = 1 << 20;

  private EachFrame() {}

  /** With {@code ranks}, a frame's rows are fed in the order of those. */
  static Column of(
      Block block,
      AggregateFunction function,
      Arguments arguments,
      Ranges[] frame,
      boolean distinct,
      int @Nullable [] ranks) {
    int size = arguments.size();
    FrameRows rows = new FrameRows(arguments, distinct, ranks);
    int[] groups = new int[size];
    List<Column> results = new ArrayList<>();
    for (int row = 0, group = -1; row < size; ) {
      block.checkCancelled();
      Accumulator accumulator = function.newAccumulator();
      Feed feed = new Feed(accumulator, arguments.types(), false).from(arguments.values());
      int firstGroup = group + 1;
      for (long fed = 0; row < size && (fed < ROWS_PER_ACCUMULATOR || repeats(frame, row)); row++) {
        if (!repeats(frame, row)) {
          accumulator.ensureGroups(++group - firstGroup + 1);
          int count = rows.find(frame, row);
          for (int i = 0; i < count; i++) {
            feed.add(rows.get(i), group - firstGroup);
          }
          fed += count + 1;
        }
        groups[row] = group;
      }
      feed.flush();
      results.add(accumulator.result(group - firstGroup + 1));
    }
    return Columns.concat(function.resultType(), results).gather(groups, size);
  }

  private static boolean repeats(Ranges[] frame, int row) {
    for (Ranges piece : frame) {
      if (row == 0
          || piece.starts[row] != piece.starts[row - 1]
          || piece.ends[row] != piece.ends[row - 1]) {
        return false;
      }
    }
    return true;
  }
}
