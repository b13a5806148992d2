package dev.paceline.rdd;

import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Records the jobs of a context, for tests to assert on their metrics. */
final class JobLog implements JobListener, AutoCloseable {
  final List<JobMetrics> jobs = new CopyOnWriteArrayList<>();
  final List<TaskEnd> tasks = new CopyOnWriteArrayList<>();
  private final RddContext context;

  JobLog(RddContext context) {
    this.context = context;
    context.addListener(this);
  }

  /** Returns the metrics of the last job that {@code action} runs. */
  static JobMetrics of(RddContext context, Runnable action) {
    try (JobLog log = new JobLog(context)) {
      action.run();
      return log.jobs.get(log.jobs.size() - 1);
    }
  }

  @Override
  public void onTaskEnd(TaskEnd task) {
    tasks.add(task);
  }

  @Override
  public void onJobEnd(JobMetrics job) {
    jobs.add(job);
  }

  @Override
  public void close() {
    context.removeListener(this);
  }
}
