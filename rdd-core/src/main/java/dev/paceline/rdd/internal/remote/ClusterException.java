package dev.paceline.rdd.internal.remote;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A cluster cannot be reached or used. The message is fit to show as it is. */
public final class ClusterException extends IllegalStateException {
  public ClusterException(String message) {
    super(message);
  }

  public ClusterException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
