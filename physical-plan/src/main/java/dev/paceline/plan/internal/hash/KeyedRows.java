package dev.paceline.plan.internal.hash;

import org.jspecify.annotations.Nullable;

/** Lists the rows of a join table key by key. A position is a place in that list. */
final class KeyedRows {
  /** The row at each position. Null if it is the position itself. */
  private final int @Nullable [] rows;

  /** Where each key's rows start. Null if each key has one. */
  private final int @Nullable [] starts;

  private KeyedRows(int @Nullable [] rows, int @Nullable [] starts) {
    this.rows = rows;
    this.starts = starts;
  }

  /** From each row's key id, or {@link Words#NO_ID}. A key's rows keep their order. */
  static KeyedRows of(int[] ids, int keyCount) {
    if (keyCount == ids.length) {
      return new KeyedRows(isIdentity(ids) ? null : invert(ids), null);
    }
    // A counting sort. Rows without an id sort first, where no key's range covers them.
    int[] starts = countRows(ids, keyCount);
    turnCountsIntoStarts(starts);
    return new KeyedRows(list(ids, starts), starts);
  }

  private static int[] countRows(int[] ids, int keyCount) {
    int[] counts = new int[keyCount + 2];
    for (int id : ids) {
      counts[id + 1]++;
    }
    return counts;
  }

  private static void turnCountsIntoStarts(int[] counts) {
    int position = 0;
    for (int i = 0; i < counts.length; i++) {
      int count = counts[i];
      counts[i] = position;
      position += count;
    }
  }

  /** Moves each start to the end of its rows, which is the start of the next id's. */
  private static int[] list(int[] ids, int[] starts) {
    int[] rows = new int[ids.length];
    for (int row = 0; row < ids.length; row++) {
      rows[starts[ids[row] + 1]++] = row;
    }
    return rows;
  }

  /** The same, with each key's rows in the order that they have in a list of all rows. */
  KeyedRows inOrder(int[] order) {
    if (starts == null) {
      return this;
    }
    int[] next = new int[starts.length];
    int[] listOfRow = new int[order.length];
    for (int id = 0; id < starts.length - 2; id++) {
      next[id + 1] = starts[id];
      for (int position = starts[id]; position < starts[id + 1]; position++) {
        listOfRow[rowAt(position)] = id + 1;
      }
    }
    int[] ordered = new int[order.length];
    for (int row : order) {
      ordered[next[listOfRow[row]]++] = row;
    }
    return new KeyedRows(ordered, starts);
  }

  boolean hasUniqueKeys() {
    return starts == null;
  }

  /** How many rows have the key of a row that is picked at random. Common keys weigh more. */
  double rowsPerTypicalKey() {
    if (starts == null || rows == null) {
      return 1;
    }
    double pairs = 0;
    for (int id = 0; id < starts.length - 2; id++) {
      double count = starts[id + 1] - starts[id];
      pairs += count * count;
    }
    return pairs / rows.length;
  }

  int start(int id) {
    return starts == null ? id : starts[id];
  }

  int rowAt(int position) {
    return rows == null ? position : rows[position];
  }

  void rowsAt(int[] positions, int count, int[] into) {
    if (rows == null) {
      System.arraycopy(positions, 0, into, 0, count);
    } else {
      for (int i = 0; i < count; i++) {
        into[i] = rows[positions[i]];
      }
    }
  }

  private static boolean isIdentity(int[] ids) {
    int row = 0;
    while (row < ids.length && ids[row] == row) {
      row++;
    }
    return row == ids.length;
  }

  private static int[] invert(int[] ids) {
    int[] rows = new int[ids.length];
    for (int row = 0; row < ids.length; row++) {
      rows[ids[row]] = row;
    }
    return rows;
  }
}
