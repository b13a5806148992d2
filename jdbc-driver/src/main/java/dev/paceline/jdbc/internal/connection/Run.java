package dev.paceline.jdbc.internal.connection;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.jdbc.internal.service.Timers;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a statement, from its start to its last batch. One thread drives it; any may
 * cancel or close it.
 *
 * <p>The timeout covers the whole result, but not an application that pauses between rows.
 */
final class Run {
  private static final Duration LONGEST_COUNTED_PAUSE = Duration.ofMillis(100);

  private final JdbcConnection connection;
  private final int timeoutSeconds;
  private final CancelSignal signal = new CancelSignal();
  private volatile @Nullable Cursor cursor;
  private volatile boolean closed;
  private volatile boolean ended;
  private @Nullable Batch ahead;
  private long spentNanos;
  private long lastWaitEnded = System.nanoTime();

  /** Zero is no timeout. */
  Run(JdbcConnection connection, int timeoutSeconds) {
    this.connection = connection;
    this.timeoutSeconds = timeoutSeconds;
  }

  /** Waits for the first batch too, so that most failures come from the execute call. */
  Heading start(Function<CancelSignal, Cursor> open) throws SQLException {
    Cursor opened = await(open);
    cursor = opened;
    ended = false;
    if (closed) {
      opened.close();
    }
    hasNext();
    return opened.heading();
  }

  boolean hasNext() throws SQLException {
    if (ahead == null && !ended) {
      Cursor source = requireNonNull(cursor);
      ahead = await(unused -> Optional.ofNullable(source.next())).orElse(null);
      if (ahead == null) {
        ended = true;
        source.close();
      }
    }
    return ahead != null;
  }

  /** Only after {@link #hasNext} has said so. */
  Batch next() {
    Batch batch = requireNonNull(ahead);
    ahead = null;
    return batch;
  }

  /** Throws if the run has failed or been cancelled, and does so again on every later call. */
  void check() throws SQLException {
    QueryException reason = signal.reason();
    if (reason != null && !ended) {
      throw SqlErrors.from(reason);
    }
  }

  void cancel() {
    signal.cancel();
  }

  void close() {
    closed = true;
    Cursor open = cursor;
    if (open != null) {
      open.close();
    }
    signal.cancel();
  }

  /** Makes a call that the timeout and a cancel apply to. */
  <T> T await(Function<CancelSignal, T> call) throws SQLException {
    long started = System.nanoTime();
    spentNanos += Math.min(started - lastWaitEnded, LONGEST_COUNTED_PAUSE.toNanos());
    Future<?> timer = timeoutSeconds == 0 ? null : startTimer();
    try {
      return connection.await(signal, call);
    } finally {
      if (timer != null) {
        timer.cancel(false);
      }
      lastWaitEnded = System.nanoTime();
      spentNanos += lastWaitEnded - started;
    }
  }

  private @Nullable Future<?> startTimer() {
    Duration left = Duration.ofSeconds(timeoutSeconds).minusNanos(spentNanos);
    if (left.isNegative()) {
      timeOut();
      return null;
    }
    return Timers.after(left, this::timeOut);
  }

  private void timeOut() {
    signal.cancel(
        new QueryException(
            ErrorCode.TIMED_OUT,
            "The query was stopped after its timeout of " + timeoutSeconds + " s."));
  }
}
