package dev.paceline.server.internal.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.jdbc.internal.service.SqlService;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A query from its arrival to its one line in the log. Once stopped early, it only ever throws. */
final class ServedQuery implements Cursor {
  private final Sessions server;
  private final ServedSession session;
  private final Command command;
  private final CancelSignal signal;
  private final long arrived;
  private final AtomicBoolean ended = new AtomicBoolean();
  private final AtomicLong rows = new AtomicLong();
  private volatile @Nullable Cursor cursor;
  private volatile boolean working = true;
  private volatile long lastRead;
  private @Nullable Batch first;
  private boolean complete;

  ServedQuery(Sessions server, ServedSession session, Command command, CancelSignal signal) {
    this.server = server;
    this.session = session;
    this.command = command;
    this.signal = signal;
    this.arrived = server.now();
  }

  /** Runs the query as far as its first batch. */
  Cursor start(SqlService engine) {
    Cursor started = engine.execute(command, signal);
    cursor = started;
    rows.set(Math.max(0, started.heading().updateCount()));
    if (started.heading().schema().isPresent()) {
      first = next();
    } else {
      // The change has been made, so a cancel that comes now must not call it a failure.
      finish();
    }
    return this;
  }

  @Override
  public Heading heading() {
    return requireNonNull(cursor).heading();
  }

  @Override
  public @Nullable Batch next() {
    if (complete) {
      return null;
    }
    working = true;
    try {
      signal.check();
      Batch batch = first;
      first = null;
      if (batch != null) {
        return batch;
      }
      batch = requireNonNull(cursor).next();
      if (batch == null) {
        signal.check();
        finish();
      } else {
        rows.addAndGet(batch.rowCount());
      }
      return batch;
    } catch (RuntimeException | Error e) {
      throw fail(e);
    } finally {
      lastRead = server.now();
      working = false;
    }
  }

  @Override
  public void close() {
    if (!ended.get()) {
      QueryException reason = signal.reason();
      signal.cancel();
      end(reason == null ? null : reason.code());
    }
  }

  /** Ends the query, and returns the error to throw. */
  QueryException fail(Throwable failure) {
    QueryException error = Failures.explain(failure);
    abort(error);
    return requireNonNullElse(signal.reason(), error);
  }

  void abort(QueryException reason) {
    signal.cancel(reason);
    end(requireNonNull(signal.reason()).code());
  }

  void expireIfUnread() {
    Duration limit = server.limits().idleResult();
    if (!working && server.now() - lastRead > limit.toNanos()) {
      abort(
          new QueryException(
              ErrorCode.CANCELLED,
              "The server dropped the rest of this result, as it went unread for %d s. Run the"
                      .formatted(limit.toSeconds())
                  + " query again, or raise --result-timeout."));
    }
  }

  private void finish() {
    complete = true;
    end(null);
  }

  private void end(@Nullable ErrorCode error) {
    Cursor open = cursor;
    if (open != null) {
      open.close();
    }
    if (ended.compareAndSet(false, true)) {
      Duration time = Duration.ofNanos(server.now() - arrived);
      session.ended(this);
      server.log().add(session.user(), command.sql(), error, rows.get(), time);
    }
  }
}
