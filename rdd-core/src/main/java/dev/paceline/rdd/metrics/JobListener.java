package dev.paceline.rdd.metrics;

/**
 * Hears of jobs, stages and tasks as they start and end.
 *
 * <p>Events arrive one at a time and in order, and an action returns only after its {@link
 * #onJobEnd}. They arrive on the threads that run tasks, so a listener should be quick and cannot
 * start a job. An exception that it throws is logged and does not affect the job.
 */
public interface JobListener {
  /** Called once a job is planned, before its first task. */
  default void onJobStart(JobMetrics job) {}

  /** Called as the first task of a stage starts. */
  default void onStageSubmitted(StageMetrics stage) {}

  /** Called as an attempt succeeds or fails, but not for one that was cancelled. */
  default void onTaskEnd(TaskEnd task) {}

  /** Called once all tasks of a stage have succeeded, and again if lost output made some rerun. */
  default void onStageCompleted(StageMetrics stage) {}

  /** Called last for a job, however it has ended. */
  default void onJobEnd(JobMetrics job) {}
}
