package dev.paceline.spark.internal.driver;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.jspecify.annotations.Nullable;

/**
 * Hands Spark's events to the roster and to the jobs that they concern. Spark makes it, so that it
 * hears of the first executor, and calls it from one thread.
 */
public final class ClusterEvents extends SparkListener {
  static final String RUN_ID = "paceline.run.id";

  final Roster roster = new Roster();

  /** The runs that have been submitted and have not ended, by the value of {@link #RUN_ID}. */
  final Map<String, SparkRun> runs = new ConcurrentHashMap<>();

  private final Map<Integer, SparkRun> bySparkJob = new HashMap<>();
  private final Map<Integer, SparkRun> byStage = new HashMap<>();

  @Override
  public void onExecutorAdded(SparkListenerExecutorAdded event) {
    roster.add(
        event.executorId(), event.executorInfo().executorHost(), event.executorInfo().totalCores());
  }

  @Override
  public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
    roster.remove(event.executorId());
  }

  @Override
  public void onJobStart(SparkListenerJobStart event) {
    runOf(event.properties()).ifPresent(run -> bySparkJob.put(event.jobId(), run));
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    runOf(event.properties())
        .ifPresent(
            run -> {
              byStage.put(event.stageInfo().stageId(), run);
              run.onStageSubmitted(event.stageInfo());
            });
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart event) {
    roster.countTasks(event.taskInfo().executorId(), 1);
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    roster.countTasks(event.taskInfo().executorId(), -1);
    SparkRun run = byStage.get(event.stageId());
    if (run != null) {
      run.onTaskEnd(event);
    }
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    SparkRun run = byStage.get(event.stageInfo().stageId());
    if (run != null) {
      run.onStageCompleted(event.stageInfo());
    }
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd event) {
    SparkRun run = bySparkJob.remove(event.jobId());
    if (run != null) {
      byStage.values().removeIf(run::equals);
      run.onLastEvent();
    }
  }

  private Optional<SparkRun> runOf(@Nullable Properties properties) {
    return Optional.ofNullable(properties).map(given -> given.getProperty(RUN_ID)).map(runs::get);
  }
}
