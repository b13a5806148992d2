package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import java.util.ArrayList;
import java.util.List;

/**
 * Computes an aggregate from all the rows of each frame. Neighbours with equal frames share one.
 */
final class EachFrame {
  /** An accumulator may keep its values, so a new one takes over after this many. */
  private static final int ROWS_PER_ACCUMULATOR = 1 << 20;

  private EachFrame() {}

  static Column of(
      Block block,
      AggregateFunction function,
      Arguments arguments,
      Ranges[] frame,
      boolean distinct) {
    int size = arguments.size();
    int[] ids = distinct ? arguments.ids() : new int[0];
    int[] seenBy = new int[ids.length];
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
          for (Ranges piece : frame) {
            fed += piece.length(row);
            for (int at = piece.starts[row]; at < piece.ends[row]; at++) {
              if (arguments.taken().counts(at) && (!distinct || isNew(seenBy, ids[at], group))) {
                feed.add(at, group - firstGroup);
              }
            }
          }
        }
        groups[row] = group;
      }
      feed.flush();
      results.add(accumulator.result(group - firstGroup + 1));
    }
    return Columns.concat(function.resultType(), results).gather(groups, size);
  }

  private static boolean isNew(int[] seenBy, int id, int group) {
    boolean isNew = seenBy[id] != group + 1;
    seenBy[id] = group + 1;
    return isNew;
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
