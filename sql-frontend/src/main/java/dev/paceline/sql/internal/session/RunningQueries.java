package dev.paceline.sql.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.jdbc.Passwords;
import dev.paceline.sql.internal.catalog.Access;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The statements that an engine is working on, for SHOW QUERIES and KILL QUERY. Thread-safe. */
final class RunningQueries {
  record Running(long id, Session session, String sql, Instant started, QueryControl control) {}

  private final AtomicLong lastId = new AtomicLong();
  private final Map<Long, Running> running = new ConcurrentHashMap<>();
  private volatile @Nullable Consumer<QueryTrace> watcher;

  void watch(Consumer<QueryTrace> newWatcher) {
    watcher = newWatcher;
  }

  /** Returns what takes the statement off the list again. */
  Runnable add(Session session, String statement, QueryControl control) {
    String sql = Passwords.hidden(statement);
    long id = lastId.incrementAndGet();
    Running query = new Running(id, session, sql, Instant.now(), control);
    running.put(id, query);
    Consumer<QueryTrace> told = watcher;
    if (told != null) {
      QueryTrace trace = new QueryTrace(id, session.access().user(), sql, control);
      control.traceWith(trace);
      told.accept(trace);
    }
    return () -> remove(query);
  }

  private void remove(Running query) {
    running.remove(query.id());
    query.control().ended();
  }

  List<Running> all() {
    return running.values().stream().sorted(Comparator.comparingLong(Running::id)).toList();
  }

  /** A remote user sees only that user's own. */
  List<Running> visibleTo(Access access) {
    return all().stream()
        .filter(query -> !access.remote() || query.session().access().user().equals(access.user()))
        .toList();
  }

  void kill(Access access, String id) {
    Running query =
        visibleTo(access).stream()
            .filter(candidate -> Long.toString(candidate.id()).equals(id))
            .findFirst()
            .orElseThrow(
                () ->
                    new QueryException(
                        ErrorCode.INVALID_ARGUMENT,
                        "You have no running query " + id + ". SHOW QUERIES lists them."));
    query
        .control()
        .cancel(new QueryException(ErrorCode.CANCELLED, "The query was stopped by KILL QUERY."));
    remove(query);
  }

  void endAllOf(Session session) {
    for (Running query : all()) {
      if (query.session().equals(session)) {
        query.control().cancel();
        remove(query);
      }
    }
  }
}
