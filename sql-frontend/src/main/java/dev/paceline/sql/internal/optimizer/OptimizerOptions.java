package dev.paceline.sql.internal.optimizer;

import dev.paceline.plan.internal.function.FunctionRegistry;

/**
 * What a plan depends on besides its query and tables.
 *
 * @param broadcastThreshold the most bytes that a join's build side may be estimated at and still
 *     be broadcast; with zero, every join that has a key is partitioned if it can be
 */
public record OptimizerOptions(FunctionRegistry functions, long broadcastThreshold) {

  /** On one machine all tasks share a broadcast table, so this guards memory rather than time. */
  public static final long DEFAULT_BROADCAST_THRESHOLD = 256L << 20;
}
