package dev.paceline.plan.internal.vector;

/** A test of rows, with working space that belongs to one task. */
@FunctionalInterface
public interface RowSelector {
  /**
   * Writes the positions of the rows that pass, in order, and returns their number.
   *
   * @param positions of length {@link Rows#MAX_COUNT}
   */
  int select(Rows rows, int[] positions);
}
