package dev.paceline.plan.internal.vector;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What one operator hands to the next. Filters and joins only change which rows of the original
 * columns are seen, so a value is not read or copied until something needs it.
 *
 * <p>Selections live in buffers that their operator reuses: rows are good until that operator is
 * asked for more, and whoever keeps them longer must {@link #materialize} them.
 */
public final class Rows {
  /** The most rows that operators pass at a time: few enough that their buffers stay in cache. */
  public static final int MAX_COUNT = 4096;

  private final Vector[] vectors;
  private final int count;

  public Rows(Vector[] vectors, int count) {
    this.vectors = vectors;
    this.count = count;
  }

  public static Rows of(Batch batch) {
    return of(batch, Selection.FROM_START, batch.rowCount());
  }

  public static Rows of(Batch batch, Selection selection, int count) {
    Vector[] vectors = new Vector[batch.columns().size()];
    for (int i = 0; i < vectors.length; i++) {
      vectors[i] = new Vector(batch.column(i), selection);
    }
    return new Rows(vectors, count);
  }

  public int count() {
    return count;
  }

  public int width() {
    return vectors.length;
  }

  public Vector vector(int index) {
    return vectors[index];
  }

  /** The first {@code limit} rows. */
  public Rows head(int limit) {
    return new Rows(vectors, Math.min(count, limit));
  }

  /** These rows, which must be consecutive, and those that follow them in their columns. */
  Rows longerBy(int more) {
    return new Rows(vectors, count + more);
  }

  public Rows firstColumns(int width) {
    return new Rows(Arrays.copyOf(vectors, width), count);
  }

  /** These columns followed by more. */
  public Rows with(Vector... more) {
    Vector[] all = Arrays.copyOf(vectors, vectors.length + more.length);
    System.arraycopy(more, 0, all, vectors.length, more.length);
    return new Rows(all, count);
  }

  /** These columns followed by those of as many other rows. */
  public Rows beside(Rows other) {
    return with(other.vectors);
  }

  /** Copies the rows at the first {@code picked} of the given positions. */
  public Batch gather(int[] positions, int picked) {
    List<Column> columns = new ArrayList<>(vectors.length);
    int[] rows = new int[picked];
    for (Vector vector : vectors) {
      vector.selection().narrow(positions, picked, rows);
      columns.add(vector.column().gather(rows, picked));
    }
    return new Batch(columns, picked);
  }

  public Batch materialize() {
    List<Column> columns = new ArrayList<>(vectors.length);
    for (Vector vector : vectors) {
      columns.add(vector.materialize(count));
    }
    return new Batch(columns, count);
  }
}
