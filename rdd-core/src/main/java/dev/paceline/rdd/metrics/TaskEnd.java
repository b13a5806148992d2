package dev.paceline.rdd.metrics;

import org.jspecify.annotations.Nullable;

/**
 * The end of one attempt at a task.
 *
 * @param speculative whether the attempt was started beside a slow one
 * @param failure what the attempt threw, or null if it succeeded
 */
public record TaskEnd(
    int jobId,
    int stageId,
    int partition,
    int attempt,
    boolean speculative,
    TaskMetrics metrics,
    @Nullable Throwable failure) {}
