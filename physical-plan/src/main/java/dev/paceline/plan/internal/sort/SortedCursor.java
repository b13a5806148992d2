package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.plan.internal.expr.SortKey;
import java.util.Iterator;
import java.util.List;

/** A place in sorted batches, which moves on by comparison with another such place. */
public final class SortedCursor {
  private final Iterator<Batch> batches;
  private final List<SortKey> keys;
  private Batch current = new Batch(List.of(), 0);
  private int next;

  /** Cursors that are compared have keys of the same directions and types, in any columns. */
  public SortedCursor(Iterator<Batch> batches, List<SortKey> keys) {
    this.batches = batches;
    this.keys = keys;
  }

  /** Moves to the next batch if this one is used up, and returns whether there is any. */
  public boolean hasRows() {
    while (next == current.rowCount() && batches.hasNext()) {
      current = batches.next();
      next = 0;
    }
    return next < current.rowCount();
  }

  /** Whether this batch's last row sorts before that of the other's batch. */
  boolean endsBefore(SortedCursor other) {
    return compareToEnd(current.rowCount() - 1, other) < 0;
  }

  /** Takes those of this batch's remaining rows that sort before the last of the other's batch. */
  public Batch takeUpToEndOf(SortedCursor other, boolean withTies) {
    int low = next;
    for (int high = current.rowCount(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (compareToEnd(middle, other) < (withTies ? 1 : 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return takeUpTo(low);
  }

  /** Takes the remaining rows of this batch. */
  public Batch takeRest() {
    return takeUpTo(current.rowCount());
  }

  /** The whole batch that the cursor is in. */
  public Batch batch() {
    return current;
  }

  /** Whether all rows of this batch are taken. */
  public boolean isAtEnd() {
    return next == current.rowCount();
  }

  private Batch takeUpTo(int end) {
    Batch taken = current.slice(next, end);
    next = end;
    return taken;
  }

  private int compareToEnd(int row, SortedCursor other) {
    int order = 0;
    for (int i = 0; i < keys.size() && order == 0; i++) {
      order =
          Cells.compare(
              keys.get(i),
              current.column(keys.get(i).column()),
              row,
              other.current.column(other.keys.get(i).column()),
              other.current.rowCount() - 1);
    }
    return order;
  }
}
