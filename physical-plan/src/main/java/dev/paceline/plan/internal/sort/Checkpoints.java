package dev.paceline.plan.internal.sort;

import dev.paceline.rdd.task.TaskContext;

/** Lets a cancelled task stop between the passes of a long sort. */
final class Checkpoints {
  private static final int MIN_ROWS = 1 << 12;

  private Checkpoints() {}

  static void beforePassOver(int rows) {
    TaskContext task = rows < MIN_ROWS ? null : TaskContext.get();
    if (task != null) {
      task.checkCancelled();
    }
  }
}
