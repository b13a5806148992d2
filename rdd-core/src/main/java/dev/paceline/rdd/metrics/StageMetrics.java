package dev.paceline.rdd.metrics;

import java.time.Duration;
import java.util.List;

/**
 * The progress of a stage: a run of RDDs that tasks compute without exchanging data.
 *
 * @param rddNames the stage's RDDs, last first, each by its name or else its operation
 * @param inputs the ids of the stages of the same job whose output it reads
 * @param tasks how many tasks the stage needs; output that an earlier job left needs none
 * @param elapsed from the start of its first task to the end of its last, or to now
 * @param totals the sum over its successful tasks
 */
public record StageMetrics(
    int jobId,
    int stageId,
    Kind kind,
    List<String> rddNames,
    List<Integer> inputs,
    int tasks,
    int finishedTasks,
    int failedAttempts,
    Duration elapsed,
    TaskMetrics totals) {

  /** Where a stage's output goes. */
  public enum Kind {
    /** To the tasks of a later stage, divided among them. */
    SHUFFLE,
    /** Into one value that all tasks of a later stage read. */
    BROADCAST,
    /** To the caller of the action. */
    RESULT
  }
}
