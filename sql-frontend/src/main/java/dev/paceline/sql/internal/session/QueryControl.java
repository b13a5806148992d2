package dev.paceline.sql.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.load.LoadListener;
import dev.paceline.rdd.internal.lineage.Cancellation;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The means to stop one statement from any thread: before it starts, while it loads files or is
 * planned, or while its result is read.
 */
public final class QueryControl {
  private final Cancellation cancellation = new Cancellation();
  private final AtomicReference<@Nullable QueryException> reason = new AtomicReference<>();
  private final LoadListener listener;
  private volatile @Nullable QueryTrace trace;

  public QueryControl() {
    this(LoadListener.NONE);
  }

  /** The listener hears of the progress of files that have to be parsed. */
  public QueryControl(LoadListener listener) {
    this.listener = listener;
  }

  public void cancel() {
    cancel(new QueryException(ErrorCode.CANCELLED, "The query was cancelled."));
  }

  /** The statement fails with the first reason given, unless it has already taken effect. */
  public void cancel(QueryException why) {
    reason.compareAndSet(null, why);
    cancellation.cancel();
  }

  LoadListener listener() {
    return listener;
  }

  Optional<QueryTrace> trace() {
    return Optional.ofNullable(trace);
  }

  void traceWith(QueryTrace newTrace) {
    trace = newTrace;
  }

  void ended() {
    trace().ifPresent(known -> known.ended(reason.get()));
  }

  void check() {
    QueryException why = reason.get();
    if (why != null) {
      throw why;
    }
  }

  /** Runs a step of the statement, and turns whatever it throws into a {@link QueryException}. */
  public <T> T run(Supplier<T> step) {
    check();
    try {
      return cancellation.run(step);
    } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError e) {
      check();
      QueryException error = Failures.explain(e);
      trace().ifPresent(known -> known.failed(error));
      throw error;
    }
  }
}
