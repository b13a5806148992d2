package dev.paceline.plan.internal.lower;

import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;

/**
 * How finely a query's work is cut.
 *
 * @param partitions the tasks that a large scan or an exchange makes
 * @param minRowsPerTask a scan makes no task for fewer rows
 */
public record ExecutionSettings(int partitions, int minRowsPerTask) {
  public static final int DEFAULT_MIN_ROWS_PER_TASK = 16_384;

  private static final int CLUSTER_MIN_ROWS_PER_TASK = 262_144;
  private static final int ESTIMATE_MARGIN = 8;
  private static final int KEYS_PER_PARTITION = 1 << 16;
  private static final int MAX_PARTITIONS_FOR_CACHE = 64;

  public ExecutionSettings {
    if (partitions < 1 || minRowsPerTask < 1) {
      throw new IllegalArgumentException("Partitions and rows per task must be positive");
    }
  }

  /** Whether an estimate is so low that one task is enough, even if it is some times too low. */
  boolean isTooFewToShare(long keys) {
    return keys > 0 && keys < minRowsPerTask / ESTIMATE_MARGIN;
  }

  /** Enough partitions for the hash table of each to stay in cache, as far as that is practical. */
  int partitionsFor(long keys) {
    long wanted = Math.min(keys / KEYS_PER_PARTITION, MAX_PARTITIONS_FOR_CACHE);
    return (int) Math.max(1, wanted / partitions) * partitions;
  }

  /** Two tasks for each thread even out the load, while each still has much to aggregate. */
  public static ExecutionSettings forThreads(int threads) {
    return new ExecutionSettings(threads == 1 ? 1 : 2 * threads, DEFAULT_MIN_ROWS_PER_TASK);
  }

  /**
   * On a cluster a task costs milliseconds of messages and a stage tens of them, so a core gets one
   * task, and unless the user has chosen otherwise, it takes more rows to be worth one.
   */
  public static ExecutionSettings of(RddContext context, int minRowsPerTask) {
    int cores = context.defaultParallelism();
    if (!Primitives.isOnCluster(context)) {
      return new ExecutionSettings(forThreads(cores).partitions(), minRowsPerTask);
    }
    boolean chosen = minRowsPerTask != DEFAULT_MIN_ROWS_PER_TASK;
    return new ExecutionSettings(cores, chosen ? minRowsPerTask : CLUSTER_MIN_ROWS_PER_TASK);
  }
}
