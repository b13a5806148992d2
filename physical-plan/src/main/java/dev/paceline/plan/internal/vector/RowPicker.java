package dev.paceline.plan.internal.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Narrows rows to some of their positions, in buffers that each call reuses. */
public final class RowPicker {
  private final List<int[]> buffers = new ArrayList<>();
  private final List<Selection> seen = new ArrayList<>();
  private final List<Selection> narrowed = new ArrayList<>();

  /** The rows at the first {@code count} positions, which rise and do not repeat. */
  public Rows keep(Rows rows, int[] positions, int count) {
    return count == rows.count() ? rows : pick(rows, positions, count);
  }

  /** The {@code count} rows that start at a position. */
  public Rows range(Rows rows, int from, int count) {
    return from == 0
        ? rows.head(count)
        : pick(rows, IntStream.range(from, from + count).toArray(), count);
  }

  /** The rows at the first {@code count} positions. The result may refer to that array. */
  public Rows pick(Rows rows, int[] positions, int count) {
    seen.clear();
    narrowed.clear();
    Vector[] vectors = new Vector[rows.width()];
    for (int i = 0; i < vectors.length; i++) {
      Vector vector = rows.vector(i);
      int index = seen.indexOf(vector.selection());
      if (index < 0) {
        index = seen.size();
        seen.add(vector.selection());
        narrowed.add(
            vector.selection() == Selection.FROM_START
                ? Selection.of(positions)
                : vector.selection().narrow(positions, count, buffer(index)));
      }
      vectors[i] = new Vector(vector.column(), narrowed.get(index));
    }
    return new Rows(vectors, count);
  }

  private int[] buffer(int index) {
    while (buffers.size() <= index) {
      buffers.add(Buffers.ints());
    }
    return buffers.get(index);
  }
}
