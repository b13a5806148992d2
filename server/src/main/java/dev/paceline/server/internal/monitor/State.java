package dev.paceline.server.internal.monitor;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How far a query, a job, a stage or a task has come. */
public enum State {
  WAITING,
  RUNNING,
  SUCCEEDED,
  FAILED,
  CANCELLED;

  public static State after(@Nullable QueryException failure) {
    if (failure == null) {
      return SUCCEEDED;
    }
    return failure.code() == ErrorCode.CANCELLED || failure.code() == ErrorCode.TIMED_OUT
        ? CANCELLED
        : FAILED;
  }

  @JsonValue
  public String jsonName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
