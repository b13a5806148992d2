package dev.paceline.server.internal.monitor;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Lists;
import dev.paceline.formats.internal.jdbc.Passwords;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskEnd;
import dev.paceline.rdd.metrics.TaskMetrics;
import dev.paceline.server.internal.monitor.Reports.AttemptReport;
import dev.paceline.server.internal.monitor.Reports.Cost;
import dev.paceline.server.internal.monitor.Reports.StageReport;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A stage of a job in the history. Its job's lock guards it. */
final class StageEntry {
  private static final int MAX_ATTEMPTS = 2000;

  private static final int MAX_RDDS = 40;
  private static final int MAX_TEXT_LENGTH = 500;

  private final List<AttemptReport> attempts = new ArrayList<>();
  private StageMetrics metrics;
  private @Nullable Instant started;

  // Tasks end between the events that bring a stage's metrics, so these are counted here.
  private int finishedTasks;
  private int failedAttempts;
  private TaskMetrics totals = TaskMetrics.ZERO;

  StageEntry(StageMetrics metrics) {
    this.metrics = metrics;
  }

  static String shown(String text) {
    return Passwords.hiddenWithSecrets(Reports.shortened(text, MAX_TEXT_LENGTH));
  }

  void start(StageMetrics first) {
    started = Instant.now();
    update(first);
  }

  void update(StageMetrics latest) {
    metrics = latest;
    finishedTasks = latest.finishedTasks();
    failedAttempts = latest.failedAttempts();
    totals = latest.totals();
  }

  void add(TaskEnd task, Duration offset) {
    Throwable failure = task.failure();
    if (failure == null) {
      finishedTasks++;
      totals = totals.plus(task.metrics());
    } else {
      failedAttempts++;
    }
    if (attempts.size() < MAX_ATTEMPTS) {
      attempts.add(
          new AttemptReport(
              task.partition(),
              task.attempt(),
              task.speculative(),
              task.executor(),
              Math.max(0, Reports.millis(offset)),
              Cost.of(task.metrics()),
              failure == null
                  ? null
                  : shown(requireNonNullElse(failure.getMessage(), failure.toString()))));
    }
  }

  StageReport report(int jobId, State job) {
    State state = state(job);
    return new StageReport(
        metrics.stageId(),
        jobId,
        metrics.kind().name().toLowerCase(Locale.ROOT),
        Lists.reverse(metrics.rddNames().stream().limit(MAX_RDDS).map(StageEntry::shown).toList()),
        metrics.inputs(),
        state,
        Reports.millis(
            state == State.RUNNING && started != null
                ? Duration.between(started, Instant.now())
                : metrics.elapsed()),
        metrics.tasks(),
        finishedTasks,
        failedAttempts,
        Cost.of(totals),
        skew(),
        List.copyOf(attempts));
  }

  private State state(State job) {
    if (finishedTasks >= metrics.tasks() || job == State.SUCCEEDED) {
      return State.SUCCEEDED;
    }
    if (job == State.RUNNING) {
      return started == null ? State.WAITING : State.RUNNING;
    }
    return job == State.FAILED && failedAttempts > 0 ? State.FAILED : State.CANCELLED;
  }

  private @Nullable Double skew() {
    double[] times =
        attempts.stream()
            .filter(attempt -> attempt.error() == null)
            .mapToDouble(attempt -> attempt.cost().runMs())
            .sorted()
            .toArray();
    if (times.length < 2) {
      return null;
    }
    double median = (times[(times.length - 1) / 2] + times[times.length / 2]) / 2;
    return median > 0 ? Math.round(100 * times[times.length - 1] / median) / 100.0 : null;
  }
}
