package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.StorageInfo;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/**
 * Runs lineages: the seam between the API and one machine or a cluster.
 *
 * <p>A context calls it from any thread except those of tasks. Submitting returns at once. The
 * backend keeps shuffle output, broadcast values and persisted partitions while their nodes are
 * reachable, and may drop any of them at any time provided that it recomputes them on demand.
 */
public interface Backend extends AutoCloseable {
  /** Reduces one partition to a task's result. */
  @FunctionalInterface
  interface Action<T, R> extends Serializable {
    R apply(Task task, Iterator<T> elements) throws Exception;

    /** Returns an action like {@code action} whose own stage adds nothing to accumulators. */
    static <T, R> Action<T, R> uncounted(Action<T, R> action) {
      return (task, elements) -> {
        R result = action.apply(task, elements);
        task.redirectUpdates(new Updates());
        return result;
      };
    }
  }

  /** Returns how many tasks can run at once. */
  int parallelism();

  /** Changes how many tasks may run at once. Those that are running go on. */
  void setParallelism(int tasks);

  /**
   * From now on, lets a job that is short of an even share run tasks beyond the parallelism. Tasks
   * are never interrupted, so long ones would otherwise keep every other job waiting.
   */
  void neverStarve();

  /** Starts a job that applies {@code action} to each of the given partitions. */
  <T, R> JobHandle<R> submit(
      Node<T> node, int[] partitions, Action<T, R> action, JobOptions options);

  /**
   * Starts a job whose elements are read as they come, and which {@linkplain #release releases} its
   * lineage when it ends.
   *
   * @param buffered how many elements of a partition may wait for the reader
   */
  <T> ResultStream<T> stream(Node<T> node, int buffered, JobOptions options);

  /** Frees the shuffle output and broadcast values of a lineage, once no job is reading them. */
  void release(Node<?> node);

  /** Drops the persisted partitions of a node. */
  void unpersist(Node<?> node);

  /** Frees the copies that other processes hold of the value of a {@link Shared}. */
  default void unshare(Object value) {}

  /** Reports each RDD that has persisted partitions. */
  List<StorageInfo> storageInfo();

  /** Cancels the running jobs whose options match. */
  void cancelJobs(Predicate<JobOptions> which);

  /** Cancels one job, if it is running. */
  void cancelJob(int jobId);

  BackendStatus status();

  void addListener(JobListener listener);

  void removeListener(JobListener listener);

  /** Cancels all jobs, and frees every thread, file and byte. */
  @Override
  void close();
}
