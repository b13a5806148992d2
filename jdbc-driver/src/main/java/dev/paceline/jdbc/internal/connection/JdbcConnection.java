package dev.paceline.jdbc.internal.connection;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.ChangeTracker;
import dev.paceline.jdbc.internal.service.ConnectionUrl;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.service.Timers;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A session. Thread-safe: its statements may run at once, and their results may be open at once.
 */
public final class JdbcConnection extends ConnectionBase {
  private final SqlService service;
  private final ConnectionUrl url;
  private final ChangeTracker changes = new ChangeTracker();
  private final Warnings warnings = new Warnings();
  private final Properties clientInfo = new Properties();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile boolean readOnly;
  private volatile int networkTimeoutMillis;

  public JdbcConnection(SqlService service, ConnectionUrl url) {
    this.service = service;
    this.url = url;
  }

  @Override
  public Statement createStatement() throws SQLException {
    checkOpen();
    return new JdbcStatement(this);
  }

  /** Checks only the syntax. Names and types need the files, whose reading must be cancellable. */
  @Override
  public PreparedStatement prepareStatement(String sql) throws SQLException {
    JdbcStatement.checkNotNull(sql);
    int parameters = await(new CancelSignal(), signal -> service.countParameters(sql, signal));
    return new JdbcPreparedStatement(this, sql, parameters);
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcDatabaseMetaData(this, url);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      release();
    }
  }

  private void release() {
    try {
      service.close();
    } finally {
      Timers.stopIfIdle();
    }
  }

  @Override
  public void abort(@Nullable Executor executor) throws SQLException {
    if (executor == null) {
      throw SqlErrors.invalidArgument("The executor is null.");
    }
    closeOn(executor);
  }

  private void closeOn(Executor executor) {
    if (closed.compareAndSet(false, true)) {
      executor.execute(this::release);
    }
  }

  @Override
  public boolean isClosed() {
    return closed.get();
  }

  @Override
  public boolean isValid(int timeoutSeconds) throws SQLException {
    SqlErrors.checkNotNegative("timeout", timeoutSeconds);
    try {
      return new Run(this, timeoutSeconds)
          .await(
              signal -> {
                service.ping(signal);
                return true;
              });
    } catch (SQLException e) {
      return false;
    }
  }

  @Override
  public void setAutoCommit(boolean autoCommit) throws SQLException {
    checkOpen();
    changes.setAutoCommit(autoCommit);
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    checkOpen();
    return changes.autoCommit();
  }

  @Override
  public void commit() throws SQLException {
    checkOpen();
    changes.commit();
  }

  @Override
  public void rollback() throws SQLException {
    checkOpen();
    try {
      changes.rollback();
    } catch (QueryException e) {
      throw SqlErrors.from(e);
    }
  }

  /** Accepts any level, as tools set one without asking; none applies. */
  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    checkOpen();
  }

  @Override
  public int getTransactionIsolation() throws SQLException {
    checkOpen();
    return TRANSACTION_NONE;
  }

  /** A hint, as in JDBC. It is the server that refuses writes. */
  @Override
  public void setReadOnly(boolean readOnly) throws SQLException {
    checkOpen();
    this.readOnly = readOnly;
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    checkOpen();
    return readOnly;
  }

  @Override
  public void setCatalog(String catalog) throws SQLException {
    checkOpen();
  }

  @Override
  public String getCatalog() throws SQLException {
    checkOpen();
    return SqlService.CATALOG;
  }

  @Override
  public void setSchema(String schema) throws SQLException {
    checkOpen();
  }

  @Override
  public String getSchema() throws SQLException {
    checkOpen();
    return SqlService.SCHEMA;
  }

  @Override
  public void setHoldability(int holdability) throws SQLException {
    checkOpen();
  }

  @Override
  public int getHoldability() throws SQLException {
    checkOpen();
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return warnings.chain();
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
    warnings.clear();
  }

  @Override
  public void setClientInfo(String name, @Nullable String value) {
    clientInfo.compute(name, (key, old) -> value);
  }

  @Override
  public void setClientInfo(Properties properties) {
    clientInfo.clear();
    clientInfo.putAll(properties);
  }

  @Override
  public @Nullable String getClientInfo(String name) {
    return clientInfo.getProperty(name);
  }

  @Override
  public Properties getClientInfo() {
    return (Properties) clientInfo.clone();
  }

  @Override
  public void setNetworkTimeout(@Nullable Executor executor, int millis) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative("network timeout", millis);
    networkTimeoutMillis = millis;
  }

  @Override
  public int getNetworkTimeout() throws SQLException {
    checkOpen();
    return networkTimeoutMillis;
  }

  @Override
  void checkResultKind(int type, int concurrency) throws SQLException {
    checkOpen();
    if (type != ResultSet.TYPE_FORWARD_ONLY || concurrency != ResultSet.CONCUR_READ_ONLY) {
      warnings.addAll(List.of("Results are forward-only and read-only, whatever is asked for."));
    }
  }

  SqlService service() {
    return service;
  }

  ChangeTracker changes() {
    return changes;
  }

  /** Makes a call to the service. Its failure sticks to the signal, so a result cannot go on. */
  <T> T await(CancelSignal signal, Function<CancelSignal, T> call) throws SQLException {
    checkOpen();
    int limit = url.isRemote() ? networkTimeoutMillis : 0;
    Future<?> timer =
        limit == 0 ? null : Timers.after(Duration.ofMillis(limit), () -> giveUp(signal, limit));
    try {
      signal.check();
      return call.apply(signal);
    } catch (QueryException e) {
      signal.cancel(e);
      throw SqlErrors.from(e);
    } finally {
      if (timer != null) {
        timer.cancel(false);
      }
    }
  }

  void checkOpen() throws SQLException {
    if (isClosed()) {
      throw new SQLNonTransientConnectionException("The connection is closed.", "08003");
    }
  }

  private void giveUp(CancelSignal signal, int millis) {
    closeOn(task -> new Thread(task, "paceline-abort").start());
    signal.cancel(
        new QueryException(
            ErrorCode.CONNECTION_FAILED,
            "The server did not answer within the network timeout of " + millis + " ms."));
  }
}
