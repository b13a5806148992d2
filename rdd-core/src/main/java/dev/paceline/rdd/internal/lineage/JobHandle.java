package dev.paceline.rdd.internal.lineage;

import java.util.List;

/**
 * A submitted job with one result for each of its partitions. Its {@link JobOptions} can cancel it.
 */
public interface JobHandle<R> {
  /**
   * Waits for the results, in the order of the partitions asked for. Interrupting the waiting
   * thread cancels the job.
   *
   * @throws dev.paceline.rdd.task.JobFailedException if a task failed for good
   * @throws dev.paceline.rdd.task.JobCancelledException if the job was cancelled
   */
  List<R> await();
}
