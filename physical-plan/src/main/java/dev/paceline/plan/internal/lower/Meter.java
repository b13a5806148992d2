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
  private static final ThreadLocal<Clock> CLOCK = ThreadLocal.withInitial(Clock::new);

  /** A thread's clock, which stands still for all time that a meter has claimed. */
  private static final class Clock {
    private long claimed;
    private long openingSince;

    long now() {
      return System.nanoTime() - claimed;
    }

    long claimSince(long start) {
      long own = now() - start;
      claimed += own;
      return Math.max(1, own);
    }
  }

  /**
   * Some operators, such as a sort, do their work as they open, which the next meter is to claim.
   */
  static void pipelineOpens() {
    Clock clock = CLOCK.get();
    clock.openingSince = clock.now();
  }

  @Override
  public RowSource open(TaskContext task, RowSource input) {
    nanos.add(CLOCK.get().claimSince(CLOCK.get().openingSince));
    return () -> {
      Clock clock = CLOCK.get();
      long start = clock.now();
      Rows vector = input.next();
      nanos.add(clock.claimSince(start));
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
