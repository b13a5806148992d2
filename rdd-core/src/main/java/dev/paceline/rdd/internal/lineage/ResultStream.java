package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.metrics.JobMetrics;
import java.util.Iterator;

/**
 * The elements of a running job, in partition order.
 *
 * <p>One thread iterates; any thread may cancel, close or read the metrics. {@code hasNext} waits
 * for the next element, and throws {@code JobFailedException} or {@code JobCancelledException} if
 * there will be none. Tasks run only a bounded way ahead and hold no thread while they wait.
 */
public interface ResultStream<T> extends Iterator<T>, AutoCloseable {
  /** Stops the job and drops what it had buffered. */
  void cancel();

  /** Returns the metrics so far, which are final once {@code hasNext} has returned false. */
  JobMetrics metrics();

  /** Does the same as {@link #cancel}. */
  @Override
  default void close() {
    cancel();
  }
}
