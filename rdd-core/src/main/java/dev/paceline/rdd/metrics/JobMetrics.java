package dev.paceline.rdd.metrics;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The progress of a job: the work behind one action.
 *
 * @param group the job group of the thread that started it, and likewise {@code pool}
 * @param reason why it failed or was cancelled
 * @param stages the stages that had to run, each after those it reads
 */
public record JobMetrics(
    int jobId,
    String description,
    @Nullable String group,
    @Nullable String pool,
    Status status,
    @Nullable String reason,
    Duration elapsed,
    List<StageMetrics> stages) {

  /** Whether and how a job has ended. */
  public enum Status {
    /** It has not ended. */
    RUNNING,
    /** All its tasks have succeeded. */
    SUCCEEDED,
    /** It gave up on a task. */
    FAILED,
    /** It was cancelled, or its context closed. */
    CANCELLED
  }

  /** Returns the rows that all its stages wrote to shuffles. */
  public long shuffledRows() {
    return totals().shuffledRows();
  }

  /** Returns the size of those rows, as {@link TaskMetrics#shuffledBytes} measures it. */
  public long shuffledBytes() {
    return totals().shuffledBytes();
  }

  /** Returns the sum over the successful tasks of all stages. */
  public TaskMetrics totals() {
    return stages.stream().map(StageMetrics::totals).reduce(TaskMetrics.ZERO, TaskMetrics::plus);
  }
}
