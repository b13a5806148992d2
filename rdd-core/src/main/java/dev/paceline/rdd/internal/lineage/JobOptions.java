package dev.paceline.rdd.internal.lineage;

import org.jspecify.annotations.Nullable;

/**
 * What the submitting thread says about a job.
 *
 * @param pool the fair-scheduling pool, or null for the default one
 * @param group a name under which jobs can be cancelled together
 * @param interruptOnCancel whether cancelling also interrupts the threads of running tasks
 * @param small whether a stream has so little to do that its reader had better run the tasks
 */
public record JobOptions(
    String description,
    @Nullable String pool,
    @Nullable String group,
    boolean interruptOnCancel,
    @Nullable Cancellation cancellation,
    boolean small) {

  public JobOptions asSmall() {
    return new JobOptions(description, pool, group, interruptOnCancel, cancellation, true);
  }
}
