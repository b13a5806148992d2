package dev.paceline.rdd.internal.remote;

import dev.paceline.rdd.internal.memory.MemoryBudget;

/**
 * The memory budget of a process that runs other processes' tasks. Caches that outlive a task, such
 * as that of parsed columns, find it here, as no context is there to hand it to them.
 */
public final class ExecutorMemory {
  private static final MemoryBudget BUDGET = new MemoryBudget(Runtime.getRuntime().maxMemory() / 4);

  private ExecutorMemory() {}

  /** The backend sets its limit. */
  public static MemoryBudget budget() {
    return BUDGET;
  }
}
