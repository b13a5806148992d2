package dev.paceline.server.internal.avatica;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.metadata.Listings;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.ChangeTracker;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.server.internal.session.Limits;
import dev.paceline.server.internal.session.ServedSession;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.calcite.avatica.ConnectionPropertiesImpl;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.Service;
import org.jspecify.annotations.Nullable;

/** One connection of a stock client, with its statements. Thread-safe. */
final class ConnectionState {
  /** Names the server to clients behind a load balancer, which have no use for it here. */
  static final Service.RpcMetadataResponse RPC = new Service.RpcMetadataResponse("paceline");

  private final String id;
  private final ServedSession session;
  private final Optional<String> fingerprint;
  private final Limits limits;
  private final ChangeTracker changes = new ChangeTracker();
  private final Map<Integer, StatementState> statements = new ConcurrentHashMap<>();
  private final AtomicInteger lastStatementId = new AtomicInteger();
  private volatile boolean readOnly;

  /** The fingerprint is that of the credentials in the HTTP header that opened it, if any. */
  ConnectionState(String id, ServedSession session, Optional<String> fingerprint, Limits limits) {
    this.id = id;
    this.session = session;
    this.fingerprint = fingerprint;
    this.limits = limits;
  }

  String id() {
    return id;
  }

  ServedSession session() {
    return session;
  }

  ChangeTracker changes() {
    return changes;
  }

  boolean wasOpenedWith(Optional<String> otherFingerprint) {
    return fingerprint.equals(otherFingerprint);
  }

  synchronized StatementState newStatement(@Nullable String preparedSql, long maxRows) {
    if (statements.size() >= limits.statements()) {
      throw limits.tooManyStatements();
    }
    StatementState statement =
        new StatementState(this, lastStatementId.incrementAndGet(), preparedSql, maxRows);
    statements.put(statement.id(), statement);
    return statement;
  }

  StatementState statement(int statementId) {
    StatementState statement = statements.get(statementId);
    if (statement == null) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "The server does not know this statement: it was closed, or its connection was lost."
              + " Create it again.");
    }
    return statement;
  }

  void closeStatement(int statementId) {
    StatementState statement = statements.remove(statementId);
    if (statement != null) {
      statement.close();
    }
  }

  Cursor execute(Command command, CancelSignal signal) {
    Cursor cursor = session.execute(command, signal);
    changes.ran(command, cursor.heading());
    return cursor;
  }

  /** The listing gets an id of its own, as the client will close a statement by that id. */
  Service.Response list(Caller caller, Function<Listings, Cursor> question) {
    CancelSignal signal = caller.delivery().untilCutOff();
    Cursor rows = question.apply(new Listings(session, signal));
    return new Service.ResultSetResponse(
        id,
        lastStatementId.incrementAndGet(),
        true,
        Signatures.of("", new Description(rows.heading().schema(), List.of())),
        new FrameReader(rows).whole(caller.encoding()),
        -1,
        RPC);
  }

  Meta.ConnectionProperties sync(Meta.@Nullable ConnectionProperties wanted) {
    if (wanted instanceof ConnectionPropertiesImpl properties) {
      changes.setAutoCommit(requireNonNullElse(properties.isAutoCommit(), changes.autoCommit()));
      readOnly = requireNonNullElse(properties.isReadOnly(), readOnly);
    }
    return new ConnectionPropertiesImpl(
        changes.autoCommit(),
        readOnly,
        Connection.TRANSACTION_NONE,
        SqlService.CATALOG,
        SqlService.SCHEMA);
  }
}
