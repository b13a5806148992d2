package dev.paceline.examples;

import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.metrics.TaskMetrics;

/** A listener that adds up what jobs shuffle. */
final class ShuffleMeter implements JobListener {
  private TaskMetrics total = TaskMetrics.ZERO;

  @Override
  public synchronized void onJobEnd(JobMetrics job) {
    total = total.plus(job.totals());
  }

  /** Describes what has been shuffled since the last call. */
  synchronized String report(String label) {
    String line =
        "%s shuffled %d rows, %d bytes"
            .formatted(label, total.shuffledRows(), total.shuffledBytes());
    total = TaskMetrics.ZERO;
    return line;
  }
}
