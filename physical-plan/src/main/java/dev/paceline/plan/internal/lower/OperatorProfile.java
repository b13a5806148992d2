package dev.paceline.plan.internal.lower;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An operator of a running or finished plan, with what its finished tasks have measured.
 *
 * @param line as EXPLAIN prints it
 * @param inputs the places of its inputs in the plan's list, in which the result comes first
 * @param rows those it gave; null if it has no meter of its own, or no task has finished
 * @param time on all threads together, without that of its metered inputs; null likewise
 */
public record OperatorProfile(
    String line, List<Integer> inputs, @Nullable Long rows, @Nullable Duration time) {}
