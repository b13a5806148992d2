package dev.paceline.rdd.task;

import org.jspecify.annotations.Nullable;

/** One attempt at one partition, as seen by the code that it runs. */
public abstract class TaskContext {
  private static final ThreadLocal<@Nullable TaskContext> CURRENT = new ThreadLocal<>();

  /** For backends. A program gets its task from {@link #get}, and does not extend this class. */
  protected TaskContext() {}

  /** Returns the task that this thread is running, or null outside a task. */
  public static @Nullable TaskContext get() {
    return CURRENT.get();
  }

  /** Backends call this as a thread enters and leaves a task. */
  protected static void setCurrent(@Nullable TaskContext task) {
    CURRENT.set(task);
  }

  /** Returns the index of the partition that this task computes, in its stage's last RDD. */
  public abstract int partitionId();

  /** Returns 0 for the first attempt at the partition, 1 for the next, and so on. */
  public abstract int attemptNumber();

  /** Returns the id that metrics give this task's stage. */
  public abstract int stageId();

  /**
   * Throws {@link JobCancelledException} if this task's result is no longer wanted. It costs one
   * volatile read, so long loops can call it often.
   */
  public abstract void checkCancelled();

  /** Closes {@code resource} when the task ends, however it ends. The last added closes first. */
  public abstract void addTaskCompletionListener(AutoCloseable resource);
}
