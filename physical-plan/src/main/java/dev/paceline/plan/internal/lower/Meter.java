package dev.paceline.plan.internal.lower;

import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.rdd.LongAccumulator;
import dev.paceline.rdd.task.TaskContext;

/**
 * Counts the rows that leave an operator, and the time that it takes without the metered operators
 * that feed it. A task's share arrives when the task succeeds.
 */
record Meter(LongAccumulator rows, LongAccumulator nanos) implements Step {
  /** The time that meters further upstream have claimed within this thread, in all. */
  private static final ThreadLocal<long[]> CLAIMED = ThreadLocal.withInitial(() -> new long[1]);

  @Override
  public RowSource open(TaskContext task, RowSource input) {
    return () -> {
      long[] claimed = CLAIMED.get();
      long before = claimed[0];
      long start = System.nanoTime();
      Rows vector = input.next();
      long own = System.nanoTime() - start - (claimed[0] - before);
      claimed[0] += own;
      nanos.add(Math.max(1, own));
      if (vector != null) {
        rows.add(vector.count());
      }
      return vector;
    };
  }

  /** Whether any task has reported. */
  boolean hasReading() {
    return nanos.sum() > 0;
  }
}
