package dev.paceline.rdd.metrics;

import java.time.Duration;

/**
 * What one task did, or the sum over several.
 *
 * @param runTime time spent on a thread
 * @param shuffledRows rows written to a shuffle
 * @param shuffledBytes their size: exact where they were serialized, else an estimate of their heap
 * @param shuffleReadBytes bytes read from shuffles, in the form in which they were kept
 * @param spilledBytes bytes written to scratch files for lack of memory
 */
public record TaskMetrics(
    Duration runTime,
    long shuffledRows,
    long shuffledBytes,
    long shuffleReadBytes,
    long spilledBytes) {
  /** The sum over no tasks. */
  public static final TaskMetrics ZERO = new TaskMetrics(Duration.ZERO, 0, 0, 0, 0);

  /** Returns the sum of the two, figure by figure. */
  public TaskMetrics plus(TaskMetrics other) {
    return new TaskMetrics(
        runTime.plus(other.runTime),
        shuffledRows + other.shuffledRows,
        shuffledBytes + other.shuffledBytes,
        shuffleReadBytes + other.shuffleReadBytes,
        spilledBytes + other.spilledBytes);
  }
}
