package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.util.List;

/** Finds the keys that the rows are already in the order of, as those of a log are by time. */
final class Presorted {
  /** Rows out of order mostly show it at once, so the first look is a short one. */
  private static final int FIRST_LOOK = 16;

  private Presorted() {}

  /** The keys without the longest tail that a stable sort would leave as it is. */
  static List<SortKey> keysLeft(Batch batch, List<SortKey> keys) {
    int needed = 0;
    while (needed < keys.size() && !isInOrder(batch, keys.subList(needed, keys.size()))) {
      needed++;
    }
    return keys.subList(0, needed);
  }

  private static boolean isInOrder(Batch batch, List<SortKey> keys) {
    SortKey first = keys.get(0);
    long[] prefixes = new long[Math.min(Rows.MAX_COUNT, batch.rowCount())];
    // Each stretch starts with the last row of the one before.
    for (int from = 0, count; from < batch.rowCount() - 1; from += count - 1) {
      count = Math.min(from == 0 ? FIRST_LOOK : prefixes.length, batch.rowCount() - from);
      Prefixes.read(
          new Vector(batch.column(first.column()), Selection.from(from)), count, first, prefixes);
      for (int i = 1; i < count; i++) {
        if (prefixes[i] <= prefixes[i - 1] && precedesLast(batch, keys, from + i)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean precedesLast(Batch batch, List<SortKey> keys, int row) {
    for (int i = 0; i < keys.size(); i++) {
      Column column = batch.column(keys.get(i).column());
      int order = Cells.compare(keys.get(i), column, row, column, row - 1);
      if (order != 0) {
        return order < 0;
      }
    }
    return false;
  }
}
