package dev.paceline.rdd.metrics;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The end of one attempt at a task.
 *
 * @param speculative whether the attempt was started beside a slow one
 * @param executor where it ran; on one machine, "local"
 * @param failure what the attempt threw, or null if it succeeded
 */
public record TaskEnd(
    int jobId,
    int stageId,
    int partition,
    int attempt,
    boolean speculative,
    String executor,
    Instant started,
    TaskMetrics metrics,
    @Nullable Throwable failure) {}
