package dev.paceline.server.internal.session;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.service.TableEntry;
import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.jdbc.internal.service.Vocabulary;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A remote user's session, held to the server's limits and written to its log. */
public final class ServedSession implements SqlService {
  /** These must get through when the server is at its busiest, and cost next to nothing. */
  private static final Pattern NEVER_QUEUED =
      Pattern.compile("\\s*(SHOW\\s+QUERIES|KILL\\s+QUERY)\\b", Pattern.CASE_INSENSITIVE);

  private final Sessions server;
  private final String user;
  private final SqlService engine;
  private final Set<ServedQuery> queries = ConcurrentHashMap.newKeySet();
  private final AtomicInteger calls = new AtomicInteger();
  private volatile long lastUsed;
  private boolean closed;
  private Runnable onClose = () -> {};

  ServedSession(Sessions server, String user, SqlService engine) {
    this.server = server;
    this.user = user;
    this.engine = engine;
    this.lastUsed = server.now();
  }

  public static QueryException gone() {
    return new QueryException(
        ErrorCode.CONNECTION_FAILED,
        "The server does not know this connection: it was closed, it was idle for too long, or the"
            + " server has restarted. Connect again.");
  }

  public String user() {
    return user;
  }

  /** Sets what the protocol must tidy when the session ends. Runs it now if it has. */
  public void onClose(Runnable action) {
    synchronized (this) {
      if (!closed) {
        onClose = action;
        return;
      }
    }
    action.run();
  }

  /** Notes that the client is still there. */
  public void touch() {
    lastUsed = server.now();
  }

  @Override
  public Version version() {
    return engine.version();
  }

  @Override
  public int countParameters(String sql, CancelSignal signal) {
    return call(() -> engine.countParameters(sql, signal));
  }

  @Override
  public Description describe(String sql, CancelSignal signal) {
    return call(() -> server.admission().run(signal, () -> engine.describe(sql, signal)));
  }

  /** A query takes up a running place until its first batch, and not while it waits to be read. */
  @Override
  public Cursor execute(Command command, CancelSignal signal) {
    ServedQuery query = register(command, signal);
    Supplier<Cursor> start = () -> query.start(engine);
    try {
      server.checkNotStopping();
      return NEVER_QUEUED.matcher(command.sql()).lookingAt()
          ? start.get()
          : server.admission().run(signal, start);
    } catch (RuntimeException | Error e) {
      throw query.fail(e);
    }
  }

  @Override
  public List<TableEntry> tables(CancelSignal signal) {
    return call(() -> engine.tables(signal));
  }

  @Override
  public Schema columns(String table, CancelSignal signal) {
    return call(() -> server.admission().run(signal, () -> engine.columns(table, signal)));
  }

  @Override
  public Vocabulary vocabulary(CancelSignal signal) {
    return call(() -> engine.vocabulary(signal));
  }

  @Override
  public void ping(CancelSignal signal) {
    server.checkNotStopping();
    touch();
  }

  @Override
  public void close() {
    close(new QueryException(ErrorCode.CANCELLED, "The query's connection was closed."));
  }

  void close(QueryException reason) {
    Runnable tidy;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      tidy = onClose;
    }
    queries.forEach(query -> query.abort(reason));
    try (engine) {
      tidy.run();
    } finally {
      server.closed(this);
    }
  }

  int openQueries() {
    return queries.size();
  }

  long lastUsed() {
    return lastUsed;
  }

  Duration idleTime() {
    boolean busy = calls.get() > 0 || !queries.isEmpty();
    return busy ? Duration.ZERO : Duration.ofNanos(server.now() - lastUsed);
  }

  void expireUnreadResults() {
    queries.forEach(ServedQuery::expireIfUnread);
  }

  void ended(ServedQuery query) {
    touch();
    queries.remove(query);
  }

  private synchronized ServedQuery register(Command command, CancelSignal signal) {
    if (closed) {
      throw gone();
    }
    if (queries.size() >= server.limits().statements()) {
      throw server.limits().tooManyStatements();
    }
    ServedQuery query = new ServedQuery(server, this, command, signal);
    queries.add(query);
    return query;
  }

  private <T> T call(Supplier<T> work) {
    calls.incrementAndGet();
    try {
      return work.get();
    } finally {
      touch();
      calls.decrementAndGet();
    }
  }
}
