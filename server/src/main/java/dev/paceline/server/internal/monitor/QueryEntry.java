package dev.paceline.server.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.jdbc.Passwords;
import dev.paceline.plan.internal.lower.OperatorProfile;
import dev.paceline.server.internal.monitor.Reports.OperatorReport;
import dev.paceline.server.internal.monitor.Reports.QueryReport;
import dev.paceline.sql.internal.session.QueryTrace;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A statement in the history. Nothing is put into words until somebody looks. */
final class QueryEntry implements History.Entry<QueryReport> {
  private static final int MAX_SQL_LENGTH = 20_000;
  private static final int MAX_LINE_LENGTH = 2000;

  /** Dropped at the end, as a plan keeps its tables alive. */
  private volatile @Nullable QueryTrace trace;

  private @Nullable QueryReport last;

  QueryEntry(QueryTrace trace) {
    this.trace = trace;
  }

  void cancel() {
    QueryTrace running = trace;
    if (running != null && running.end().isEmpty()) {
      running.cancel(
          new QueryException(ErrorCode.CANCELLED, "The query was cancelled in the monitor."));
    }
  }

  @Override
  public boolean hasEnded() {
    QueryTrace known = trace;
    return known == null || known.end().isPresent();
  }

  @Override
  public synchronized QueryReport report() {
    QueryTrace known = trace;
    if (known != null) {
      last = describe(known);
      trace = last.state() == State.RUNNING ? known : null;
    }
    return requireNonNull(last);
  }

  private static QueryReport describe(QueryTrace trace) {
    Optional<QueryTrace.End> end = trace.end();
    return new QueryReport(
        trace.id(),
        trace.user(),
        shown(trace.sql(), MAX_SQL_LENGTH),
        end.map(how -> State.after(how.failure())).orElse(State.RUNNING),
        end.map(QueryTrace.End::failure)
            .map(error -> shown(error.getMessage(), MAX_LINE_LENGTH))
            .orElse(null),
        trace.started().toEpochMilli(),
        Reports.millis(
            end.map(QueryTrace.End::elapsed)
                .orElseGet(() -> Duration.between(trace.started(), Instant.now()))),
        trace.rows(),
        trace.plan().stream().map(QueryEntry::describe).toList());
  }

  private static OperatorReport describe(OperatorProfile operator) {
    Duration time = operator.time();
    return new OperatorReport(
        shown(operator.line(), MAX_LINE_LENGTH),
        operator.inputs(),
        operator.rows(),
        time == null ? null : Reports.millis(time));
  }

  private static String shown(String text, int length) {
    return Passwords.hiddenWithSecrets(Reports.shortened(text, length));
  }
}
