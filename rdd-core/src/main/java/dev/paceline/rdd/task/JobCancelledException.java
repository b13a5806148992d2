package dev.paceline.rdd.task;

import java.util.concurrent.CancellationException;

/** A job was cancelled, or its context closed, before it finished. */
public final class JobCancelledException extends CancellationException {
  /** Makes one whose message says who cancelled. */
  public JobCancelledException(String message) {
    super(message);
  }
}
