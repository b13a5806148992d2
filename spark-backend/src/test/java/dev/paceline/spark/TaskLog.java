package dev.paceline.spark;

import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Records the tasks and jobs of a context. */
final class TaskLog implements JobListener {
  final List<TaskEnd> tasks = new CopyOnWriteArrayList<>();
  final List<JobMetrics> jobs = new CopyOnWriteArrayList<>();

  TaskLog(RddContext context) {
    context.addListener(this);
  }

  Set<String> executors() {
    return tasks.stream().map(TaskEnd::executor).collect(Collectors.toSet());
  }

  @Override
  public void onTaskEnd(TaskEnd task) {
    tasks.add(task);
  }

  @Override
  public void onJobEnd(JobMetrics job) {
    jobs.add(job);
  }
}
