package dev.paceline.rdd.metrics;

/**
 * Hears of jobs, stages and tasks as they start and end.
 *
 * <p>Events arrive one at a time and in order, and an action returns only after its {@link
 * #onJobEnd}. They arrive on the threads that run tasks, so a listener should be quick and cannot
 * start a job. An exception that it throws is logged and does not affect the job.
 */
public interface JobListener {
  default void onJobStart(JobMetrics job) {}

  default void onStageSubmitted(StageMetrics stage) {}

  default void onTaskEnd(TaskEnd task) {}

  default void onStageCompleted(StageMetrics stage) {}

  default void onJobEnd(JobMetrics job) {}
}
