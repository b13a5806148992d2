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

  /**
   * One test in two forms: without a branch, and with one, which is faster while few rows pass. A
   * full vector of which few passed has the next one take the second.
   */
  static RowSelector byPassRate(RowSelector branchFree, RowSelector branching) {
    return new RowSelector() {
      private static final int MAX_FEW = Rows.MAX_COUNT / 25;

      private boolean few;

      @Override
      public int select(Rows rows, int[] positions) {
        int passed = (few ? branching : branchFree).select(rows, positions);
        few = rows.count() == Rows.MAX_COUNT && passed <= MAX_FEW;
        return passed;
      }
    };
  }
}
