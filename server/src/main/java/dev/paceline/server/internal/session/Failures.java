package dev.paceline.server.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;

/** Makes any failure fit to show: one message, and no stack trace. */
public final class Failures {
  private Failures() {}

  public static QueryException explain(Throwable failure) {
    if (failure instanceof QueryException known) {
      return known;
    }
    if (failure instanceof OutOfMemoryError) {
      return new QueryException(
          ErrorCode.OUT_OF_MEMORY,
          "Paceline ran out of memory. Give the JVM more with -Xmx, or lower memory_limit.",
          failure);
    }
    return new QueryException(
        ErrorCode.INTERNAL_ERROR,
        "Paceline failed with an unexpected %s. This is a bug; please report it with the statement."
            .formatted(failure.getClass().getSimpleName()),
        failure);
  }
}
