package dev.paceline.server.internal.monitor;

import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import dev.paceline.server.internal.monitor.Reports.JobReport;
import dev.paceline.sql.internal.session.QueryTrace;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A job in the history, pieced together from its events. */
final class JobEntry implements History.Entry<JobReport> {
  private final Instant started;
  private final Map<Integer, StageEntry> stages = new LinkedHashMap<>();
  private JobMetrics job;
  private @Nullable JobReport last;

  JobEntry(JobMetrics job) {
    this.job = job;
    this.started = Instant.now().minus(job.elapsed());
    job.stages().forEach(this::stage);
  }

  synchronized void stageStarted(StageMetrics metrics) {
    stage(metrics).start(metrics);
  }

  synchronized void stageChanged(StageMetrics metrics) {
    stage(metrics).update(metrics);
  }

  synchronized void taskEnded(TaskEnd task) {
    StageEntry stage = stages.get(task.stageId());
    if (stage != null) {
      stage.add(task, Duration.between(started, task.started()));
    }
  }

  synchronized void ended(JobMetrics outcome) {
    job = outcome;
    outcome.stages().forEach(this::stageChanged);
  }

  @Override
  public synchronized boolean hasEnded() {
    return job.status() != JobMetrics.Status.RUNNING;
  }

  @Override
  public synchronized JobReport report() {
    if (last != null) {
      return last;
    }
    State state = State.valueOf(job.status().name());
    String reason = job.reason();
    JobReport report =
        new JobReport(
            job.jobId(),
            job.description(),
            QueryTrace.idOfGroup(job.group()).orElse(null),
            job.pool(),
            state,
            reason == null ? null : StageEntry.shown(reason),
            started.toEpochMilli(),
            Reports.millis(hasEnded() ? job.elapsed() : Duration.between(started, Instant.now())),
            stages.values().stream().map(stage -> stage.report(job.jobId(), state)).toList());
    if (hasEnded()) {
      last = report;
      stages.clear();
    }
    return report;
  }

  private StageEntry stage(StageMetrics metrics) {
    return stages.computeIfAbsent(metrics.stageId(), id -> new StageEntry(metrics));
  }
}
