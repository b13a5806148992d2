package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.metrics.StageMetrics;
import dev.paceline.rdd.metrics.TaskMetrics;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The metrics of one of Spark's stages, over all its attempts. Its job's lock guards it. */
final class StageProgress {
  final int id;
  final Origin origin;
  private final int jobId;
  private final StageMetrics.Kind kind;
  private final List<String> names;
  private final List<Integer> inputs;
  private final int tasks;
  private final long startNanos = System.nanoTime();
  private final BitSet finished = new BitSet();
  private final Map<Integer, Integer> failures = new HashMap<>();
  private int failedAttempts;
  private TaskMetrics totals = TaskMetrics.ZERO;
  private @Nullable Duration elapsed;

  StageProgress(
      int jobId, int id, StageMetrics.Kind kind, Segment segment, List<Integer> inputs, int tasks) {
    this.jobId = jobId;
    this.id = id;
    this.kind = kind;
    this.origin = segment.origin();
    this.names = segment.names();
    this.inputs = inputs;
    this.tasks = tasks;
  }

  void succeeded(int partition, TaskMetrics metrics) {
    if (!finished.get(partition)) {
      finished.set(partition);
      totals = totals.plus(metrics);
    }
  }

  /** Notes an attempt that was lost with its executor or its input. */
  void lost() {
    failedAttempts++;
  }

  /** Notes an attempt that threw, and returns how many at this partition have. */
  int failed(int partition) {
    failedAttempts++;
    return failures.merge(partition, 1, Integer::sum);
  }

  void stopClock() {
    elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
  }

  boolean isRunning() {
    return elapsed == null;
  }

  StageMetrics metrics() {
    return new StageMetrics(
        jobId,
        id,
        kind,
        names,
        inputs,
        tasks,
        Math.min(tasks, finished.cardinality()),
        failedAttempts,
        elapsed != null ? elapsed : Duration.ofNanos(System.nanoTime() - startNanos),
        totals);
  }
}
