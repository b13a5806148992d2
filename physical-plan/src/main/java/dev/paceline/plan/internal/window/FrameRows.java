package dev.paceline.plan.internal.window;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Lists the rows of a frame that an aggregate takes, in time that grows with their number and not
 * with the frame.
 *
 * <p>A row is the first with its value in a range if the last equal row lies before the range. A
 * tree of the least such positions leads straight to those rows.
 */
final class FrameRows {
  private final Tally taken;
  private final int[] takenRows;
  private final int @Nullable [] ranks;

  // These three are empty unless each value counts once.
  private final int[] ids;
  private final int[] seenBy;
  private final int[] earlier;

  /** Each has a rank in its high half, and a row in its low. */
  private long[] found = new long[16];

  private int count;

  FrameRows(Arguments arguments, boolean distinct, int @Nullable [] ranks) {
    this.ranks = ranks;
    taken = arguments.taken();
    takenRows = taken.rows();
    ids = distinct ? arguments.ids() : new int[0];
    seenBy = new int[ids.length];
    int leaves = distinct ? 2 * Integer.highestOneBit(takenRows.length | 1) : 0;
    earlier = new int[2 * leaves];
    for (int i = 0; distinct && i < takenRows.length; i++) {
      earlier[leaves + i] = seenBy[ids[takenRows[i]]] - 1;
      seenBy[ids[takenRows[i]]] = i + 1;
    }
    for (int node = leaves - 1; node > 0; node--) {
      earlier[node] = Math.min(earlier[2 * node], earlier[2 * node + 1]);
    }
    Arrays.fill(seenBy, -1);
  }

  /** Returns how many there are. It is called at most once for a row. */
  int find(Ranges[] frame, int row) {
    count = 0;
    for (Ranges piece : frame) {
      int from = taken.before[piece.starts[row]];
      int to = taken.before[piece.ends[row]];
      if (earlier.length > 0) {
        addFirsts(1, from, to, row);
      } else {
        for (int i = from; i < to; i++) {
          add(takenRows[i]);
        }
      }
    }
    if (ranks != null) {
      Arrays.sort(found, 0, count);
    }
    return count;
  }

  int get(int index) {
    return (int) found[index];
  }

  private void addFirsts(int node, int from, int to, int frameRow) {
    int leaves = earlier.length / 2;
    int width = leaves / Integer.highestOneBit(node);
    int first = node * width - leaves;
    if (first >= to || first + width <= from || earlier[node] >= from) {
      return;
    }
    if (width > 1) {
      addFirsts(2 * node, from, to, frameRow);
      addFirsts(2 * node + 1, from, to, frameRow);
    } else if (seenBy[ids[takenRows[first]]] != frameRow) {
      seenBy[ids[takenRows[first]]] = frameRow;
      add(takenRows[first]);
    }
  }

  private void add(int row) {
    if (count == found.length) {
      found = Arrays.copyOf(found, 2 * count);
    }
    found[count++] = (ranks == null ? 0 : (long) ranks[row] << Integer.SIZE) | row;
  }
}
