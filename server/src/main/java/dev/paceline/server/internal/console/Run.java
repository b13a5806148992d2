package dev.paceline.server.internal.console;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.server.internal.monitor.Monitor;
import dev.paceline.server.internal.monitor.Reports.StageReport;
import dev.paceline.server.internal.monitor.State;
import dev.paceline.server.internal.notebook.FormFields;
import dev.paceline.server.internal.session.Failures;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One run of a paragraph: its statements in order, up to the first that fails. Thread-safe. */
final class Run {
  /** A request for news waits this long for the end, so that a quick query takes one round trip. */
  private static final long PROGRESS_INTERVAL_MILLIS = 300;

  /** Charged for any ended run, so that there cannot be very many. */
  private static final int OVERHEAD_BYTES = 8192;

  private final Monitor monitor;
  private final LongSupplier nanoClock;
  private final long startNanos = System.nanoTime();
  private final CancelSignal stop = new CancelSignal();
  private final CompletableFuture<byte[]> outcome = new CompletableFuture<>();
  private final AtomicReference<@Nullable CsvDownload> download = new AtomicReference<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private volatile long lastWatched;
  private volatile @Nullable Long query;

  /** The statement whose rows are shown. */
  private volatile @Nullable Command shown;

  /** A run that goes on. It has no query while it waits for its turn. */
  private record Progress(
      State state, double elapsedMs, @Nullable Long query, int tasks, int finishedTasks) {}

  /**
   * A run that has ended.
   *
   * @param result of the last statement that gave rows
   * @param written the rows that the other statements wrote
   */
  private record Outcome(
      State state,
      double elapsedMs,
      @Nullable Long query,
      int statements,
      List<String> warnings,
      @Nullable ShownRows result,
      long written,
      @Nullable PlacedError error) {}

  Run(Monitor monitor, LongSupplier nanoClock) {
    this.monitor = monitor;
    this.nanoClock = nanoClock;
    this.lastWatched = nanoClock.getAsLong();
  }

  /** Throws nothing. */
  void execute(SqlService session, FormFields sql, RowAllowance allowance) {
    FormFields.Bound current = null;
    ShownRows result = null;
    long written = 0;
    int count = 0;
    try {
      for (FormFields.Bound statement : sql.statements()) {
        current = statement;
        count++;
        try (Cursor cursor = start(session, statement)) {
          warnings.addAll(cursor.heading().warnings());
          if (cursor.heading().schema().isPresent()) {
            result = allowance.read(cursor);
            shown = new Command(statement.sql(), statement.parameters(), 0);
          } else {
            written += cursor.heading().updateCount();
          }
        }
      }
      end(State.SUCCEEDED, count, result, written, null);
    } catch (IOException | RuntimeException | Error e) {
      QueryException error = Failures.explain(e);
      end(State.after(error), count, null, written, PlacedError.of(error, current, sql));
    }
  }

  /** The outcome as JSON, or the progress if the run does not end in a moment. */
  byte[] awaitNews() {
    lastWatched = nanoClock.getAsLong();
    byte[] ended =
        outcome
            .copy()
            .completeOnTimeout(null, PROGRESS_INTERVAL_MILLIS, TimeUnit.MILLISECONDS)
            .join();
    return ended != null ? ended : Json.write(progress());
  }

  /** Zero while it runs. */
  long keptBytes() {
    return outcome.isDone() ? OVERHEAD_BYTES + (long) outcome.join().length : 0;
  }

  void cancel() {
    stop.cancel();
  }

  void discard() {
    cancel();
    Optional.ofNullable(download.getAndSet(null)).ifPresent(CsvDownload::close);
  }

  void expireIfUnwatched(Duration patience) {
    if (!outcome.isDone() && nanoClock.getAsLong() - lastWatched > patience.toNanos()) {
      stop.cancel(
          new QueryException(
              ErrorCode.CANCELLED,
              "The server cancelled this, as no page had watched it for %d s."
                  .formatted(patience.toSeconds())));
    }
  }

  /** Runs the shown statement again, without a limit on its rows. */
  void prepareDownload(SqlService session, CancelSignal signal) {
    Command command = shown;
    if (command == null) {
      throw Refusal.notFound("This paragraph has no rows to download.");
    }
    CsvDownload started = new CsvDownload(session.execute(command, signal), signal);
    Optional.ofNullable(download.getAndSet(started)).ifPresent(CsvDownload::close);
  }

  CsvDownload takeDownload() {
    return Optional.ofNullable(download.getAndSet(null))
        .orElseThrow(() -> Refusal.notFound("Start the download from the notebook."));
  }

  /** Each statement has a signal of its own, as closing a result fires it. */
  private Cursor start(SqlService session, FormFields.Bound statement) {
    CancelSignal signal = new CancelSignal();
    stop.onCancel(signal::cancel);
    stop.check();
    Command command = new Command(statement.sql(), statement.parameters(), ShownRows.MAX_ROWS + 1L);
    return monitor.following(id -> query = id, () -> session.execute(command, signal));
  }

  private void end(
      State state,
      int statements,
      @Nullable ShownRows result,
      long written,
      @Nullable PlacedError error) {
    stop.onCancel(null);
    outcome.complete(
        Json.write(
            new Outcome(
                state,
                elapsedMs(),
                query,
                statements,
                List.copyOf(warnings),
                result,
                written,
                error)));
  }

  private Progress progress() {
    Long id = query;
    List<StageReport> stages =
        monitor.jobs().newestFirst().stream()
            .filter(job -> id != null && id.equals(job.query()) && job.state() == State.RUNNING)
            .flatMap(job -> job.stages().stream())
            .toList();
    return new Progress(
        id == null ? State.WAITING : State.RUNNING,
        elapsedMs(),
        id,
        stages.stream().mapToInt(StageReport::tasks).sum(),
        stages.stream().mapToInt(StageReport::finishedTasks).sum());
  }

  private double elapsedMs() {
    return (System.nanoTime() - startNanos) / 1e6;
  }
}
