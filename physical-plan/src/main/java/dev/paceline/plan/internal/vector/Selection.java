package dev.paceline.plan.internal.vector;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Which rows of a column a vector sees: consecutive ones from an offset, or those in a list.
 * Vectors that came through the same filters and joins share one selection object.
 */
public final class Selection {
  public static final Selection FROM_START = new Selection(0, null);

  private final int offset;
  private final int @Nullable [] rows;

  private Selection(int offset, int @Nullable [] rows) {
    this.offset = offset;
    this.rows = rows;
  }

  public static Selection from(int offset) {
    return offset == 0 ? FROM_START : new Selection(offset, null);
  }

  public static Selection of(int[] rows) {
    return new Selection(0, rows);
  }

  public boolean isConsecutive() {
    return rows == null;
  }

  /** The first row, if they are consecutive. */
  public int offset() {
    return offset;
  }

  /** The list of rows, if they are not consecutive. */
  public int[] rows() {
    return requireNonNull(rows);
  }

  public int row(int position) {
    return rows == null ? offset + position : rows[position];
  }

  /** The rows at the given positions of this selection, written to {@code into}. */
  Selection narrow(int[] positions, int count, int[] into) {
    if (rows == null) {
      for (int i = 0; i < count; i++) {
        into[i] = offset + positions[i];
      }
    } else {
      for (int i = 0; i < count; i++) {
        into[i] = rows[positions[i]];
      }
    }
    return of(into);
  }
}
