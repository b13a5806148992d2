package dev.paceline.rdd.internal.lineage;

import java.util.List;

/** What a backend has to run tasks with, and how much of it is in use at one moment. */
public record BackendStatus(List<Executor> executors, List<Pool> pools) {
  /**
   * A process that runs tasks.
   *
   * @param memoryUsed the bytes that caches, shuffles and operators hold, of {@code memoryLimit}
   */
  public record Executor(
      String id, String host, int threads, int runningTasks, long memoryUsed, long memoryLimit) {}

  /** A pool of the scheduler that is declared or has jobs. */
  public record Pool(
      String name, boolean fair, int weight, int minShare, int jobs, int runningTasks) {}
}
