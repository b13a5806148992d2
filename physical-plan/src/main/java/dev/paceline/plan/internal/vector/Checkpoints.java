package dev.paceline.plan.internal.vector;

import dev.paceline.rdd.task.TaskContext;

/** Lets a cancelled task stop within work on many rows, where no vectors are passed. */
public final class Checkpoints {
  private Checkpoints() {}

  public static void beforePassOver(int rows) {
    if (rows >= Rows.MAX_COUNT) {
      check();
    }
  }

  /** For each step of a loop. Only one in some thousands looks. */
  public static void atStep(int step) {
    if ((step + 1) % Rows.MAX_COUNT == 0) {
      check();
    }
  }

  private static void check() {
    TaskContext task = TaskContext.get();
    if (task != null) {
      task.checkCancelled();
    }
  }
}
