package dev.paceline.server.internal.monitor;

import dev.paceline.rdd.metrics.TaskMetrics;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the monitor says, in the form in which both the JSON API and the event log give it. Renaming
 * a component changes both. Times are milliseconds, and moments count from 1970.
 */
public final class Reports {
  private Reports() {}

  /**
   * A statement.
   *
   * @param plan its operators, the result first; null in a list of queries
   */
  public record QueryReport(
      long id,
      String user,
      String sql,
      State state,
      @Nullable String error,
      long startedAt,
      double elapsedMs,
      long rows,
      @Nullable List<OperatorReport> plan) {
    private static final int LISTED_SQL_LENGTH = 300;

    public QueryReport summary() {
      return new QueryReport(
          id,
          user,
          shortened(sql, LISTED_SQL_LENGTH),
          state,
          error,
          startedAt,
          elapsedMs,
          rows,
          null);
    }
  }

  /** An operator, whose inputs are places in the plan. Those that have no meter have no figures. */
  public record OperatorReport(
      String text, List<Integer> inputs, @Nullable Long rows, @Nullable Double timeMs) {}

  /**
   * A job.
   *
   * @param query the statement that started it
   * @param pool on a server, the name of its user
   */
  public record JobReport(
      int id,
      String description,
      @Nullable Long query,
      @Nullable String pool,
      State state,
      @Nullable String error,
      long startedAt,
      double elapsedMs,
      List<StageReport> stages) {
    public JobReport summary() {
      List<StageReport> brief = stages.stream().map(StageReport::summary).toList();
      return new JobReport(id, description, query, pool, state, error, startedAt, elapsedMs, brief);
    }
  }

  /**
   * A stage.
   *
   * @param rdds in the order in which they are computed
   * @param skew the time of its slowest task over that of its median one
   * @param attempts those that have ended; null in a list
   */
  public record StageReport(
      int id,
      int job,
      String kind,
      List<String> rdds,
      List<Integer> inputs,
      State state,
      double elapsedMs,
      int tasks,
      int finishedTasks,
      int failedAttempts,
      Cost cost,
      @Nullable Double skew,
      @Nullable List<AttemptReport> attempts) {
    public StageReport summary() {
      return new StageReport(
          id,
          job,
          kind,
          rdds,
          inputs,
          state,
          elapsedMs,
          tasks,
          finishedTasks,
          failedAttempts,
          cost,
          skew,
          null);
    }
  }

  /** One try at a task, which began {@code offsetMs} after its job. */
  public record AttemptReport(
      int partition,
      int attempt,
      boolean speculative,
      String executor,
      double offsetMs,
      Cost cost,
      @Nullable String error) {}

  /** What a task did, or the successful tasks of a stage together. */
  public record Cost(
      double runMs,
      long shuffleReadBytes,
      long shuffleWriteRows,
      long shuffleWriteBytes,
      long spilledBytes) {
    static Cost of(TaskMetrics metrics) {
      return new Cost(
          millis(metrics.runTime()),
          metrics.shuffleReadBytes(),
          metrics.shuffledRows(),
          metrics.shuffledBytes(),
          metrics.spilledBytes());
    }
  }

  /**
   * A table or an RDD that takes room.
   *
   * @param kind "table" or "rdd"
   * @param owner set for the tables of one user's session
   */
  public record StorageReport(
      String kind,
      String name,
      @Nullable String owner,
      String level,
      @Nullable Long rows,
      int partitions,
      int cachedPartitions,
      long memoryBytes,
      long diskBytes) {}

  /** A setting or a fact about the process, under the heading {@code group}. */
  public record SettingReport(
      String group, String name, String value, @Nullable String description) {}

  static double millis(Duration time) {
    return Math.round(time.toNanos() / 1e3) / 1e3;
  }

  static String shortened(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length) + "…";
  }
}
