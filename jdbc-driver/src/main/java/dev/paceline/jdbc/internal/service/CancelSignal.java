package dev.paceline.jdbc.internal.service;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lets any thread stop one call. Thread-safe, and sticky: the first reason stands. */
public final class CancelSignal {
  private volatile @Nullable QueryException reason;
  private @Nullable Consumer<QueryException> action;

  public synchronized void cancel(QueryException why) {
    if (reason == null) {
      reason = why;
      if (action != null) {
        action.accept(why);
      }
    }
  }

  public void cancel() {
    cancel(new QueryException(ErrorCode.CANCELLED, "The query was cancelled."));
  }

  public @Nullable QueryException reason() {
    return reason;
  }

  /** Throws the reason, if there is one. */
  public void check() {
    QueryException why = reason;
    if (why != null) {
      throw why;
    }
  }

  /**
   * Sets the quick action that stops the call's present step, and runs it at once if it is already
   * due. Once this returns, the previous action will not run.
   */
  public synchronized void onCancel(@Nullable Consumer<QueryException> next) {
    action = next;
    if (next != null && reason != null) {
      next.accept(reason);
    }
  }
}
