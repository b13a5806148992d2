package dev.paceline.plan.internal.node;

/** Which rows a join gives. */
public enum JoinType {
  INNER,
  LEFT,
  RIGHT,
  FULL,
  /** The left rows that have a match. */
  SEMI,
  /** The left rows that have none. */
  ANTI,
  /**
   * Each left row and one more column: TRUE if it has a match; else NULL if the residual was null
   * for some row with equal keys, or an {@link JoinKey.Nulls#UNKNOWN} key says so; else FALSE.
   */
  MARK;

  /** Whether the output pairs left and right rows, rather than judging left rows. */
  public boolean pairsRows() {
    return this != SEMI && this != ANTI && this != MARK;
  }

  /** Whether a row of the given side that has no match can have no effect on the output. */
  public boolean dropsUnmatched(Side side) {
    return pairsRows() ? !pads(side) : this == SEMI || side == Side.RIGHT;
  }

  /** Whether a row of the given side appears, beside nulls, when it has no match. */
  public boolean pads(Side side) {
    return this == FULL || this == (side == Side.LEFT ? LEFT : RIGHT);
  }
}
