package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.Column;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;

/**
 * A generated loop over {@link Rows}. Its code depends only on the shape of its expressions and on
 * the encodings of their columns; literals, column indexes and working space are in two arrays, so
 * one class serves many queries. An instance belongs to one task.
 */
public abstract class Kernel {
  protected long[] numbers = {};
  protected Object[] objects = {};

  /** Tests a condition. */
  public abstract static class Selecting extends Kernel implements RowSelector {}

  /** Computes a column. */
  public abstract static class Projecting extends Kernel {
    public abstract Column project(Rows rows);
  }

  /** Feeds accumulators. */
  public abstract static class Accumulating extends Kernel {
    public abstract void accumulate(Rows rows);
  }
}
