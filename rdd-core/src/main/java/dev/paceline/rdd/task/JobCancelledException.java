package dev.paceline.rdd.task;

import java.util.concurrent.CancellationException;

/** A job was cancelled, or its context closed, before it finished. */
public final class JobCancelledException extends CancellationException {
  public JobCancelledException(String message) {
    super(message);
  }
}
