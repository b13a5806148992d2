package dev.paceline.rdd.task;

/** A job gave up on one of its tasks. The cause is what the task's last attempt threw. */
public final class JobFailedException extends RuntimeException {
  /** Makes one whose message names the task and the step. */
  public JobFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
