package dev.paceline.server.internal.monitor;

import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** Routes a backend's events to the entries of their jobs. They arrive one at a time. */
final class JobRecorder implements JobListener {
  private final BiConsumer<Integer, JobEntry> onStart;
  private final Map<Integer, JobEntry> running = new ConcurrentHashMap<>();

  JobRecorder(BiConsumer<Integer, JobEntry> onStart) {
    this.onStart = onStart;
  }

  @Override
  public void onJobStart(JobMetrics job) {
    JobEntry entry = new JobEntry(job);
    running.put(job.jobId(), entry);
    onStart.accept(job.jobId(), entry);
  }

  @Override
  public void onStageSubmitted(StageMetrics stage) {
    Optional.ofNullable(running.get(stage.jobId())).ifPresent(job -> job.stageStarted(stage));
  }

  @Override
  public void onTaskEnd(TaskEnd task) {
    Optional.ofNullable(running.get(task.jobId())).ifPresent(job -> job.taskEnded(task));
  }

  @Override
  public void onStageCompleted(StageMetrics stage) {
    Optional.ofNullable(running.get(stage.jobId())).ifPresent(job -> job.stageChanged(stage));
  }

  @Override
  public void onJobEnd(JobMetrics job) {
    JobEntry entry = running.remove(job.jobId());
    if (entry != null) {
      entry.ended(job);
    }
  }
}
