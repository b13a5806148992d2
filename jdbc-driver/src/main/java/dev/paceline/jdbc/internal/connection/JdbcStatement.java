package dev.paceline.jdbc.internal.connection;

import static java.util.Objects.requireNonNull;

import dev.paceline.jdbc.internal.metadata.Shape;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Heading;
import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs one statement at a time. One thread uses it; any may cancel or close it, and neither waits
 * for the query.
 */
class JdbcStatement extends StatementBase {
  private final JdbcConnection connection;
  private final Warnings warnings = new Warnings();
  private final List<Command> batch = new ArrayList<>();
  private volatile @Nullable Run run;
  private volatile boolean closed;
  private @Nullable JdbcResultSet result;
  private long updateCount = -1;
  private long maxRows;
  private int timeoutSeconds;
  private int fetchSize;
  private boolean closeOnCompletion;
  private boolean poolable = this instanceof PreparedStatement;

  JdbcStatement(JdbcConnection connection) {
    this.connection = connection;
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    return execute(command(sql));
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    return executeQuery(command(sql));
  }

  @Override
  public long executeLargeUpdate(String sql) throws SQLException {
    return executeUpdate(command(sql));
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    addBatch(command(sql));
  }

  @Override
  public void clearBatch() throws SQLException {
    checkOpen();
    batch.clear();
  }

  /** Stops at the first failure. The timeout covers the whole batch. */
  @Override
  public long[] executeLargeBatch() throws SQLException {
    Run all = begin();
    List<Command> commands = List.copyOf(batch);
    batch.clear();
    long[] counts = new long[commands.size()];
    for (int done = 0; done < counts.length; done++) {
      try {
        counts[done] = count(all, commands.get(done));
      } catch (SQLException e) {
        throw new BatchUpdateException(
            e.getMessage(), e.getSQLState(), 0, Arrays.copyOf(counts, done), e);
      }
    }
    return counts;
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return result;
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return updateCount;
  }

  @Override
  public boolean getMoreResults(int current) throws SQLException {
    checkOpen();
    if (current == KEEP_CURRENT_RESULT) {
      throw SqlErrors.unsupported("several open results of one statement");
    }
    dropOutcome();
    return false;
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    checkOpen();
    return JdbcResultSet.ofListing(connection, signal -> Shape.GENERATED_KEYS.empty());
  }

  @Override
  public void cancel() throws SQLException {
    checkOpen();
    Run current = run;
    if (current != null) {
      current.cancel();
    }
  }

  @Override
  public void close() {
    closed = true;
    Run current = run;
    if (current != null) {
      current.close();
    }
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  public void closeOnCompletion() throws SQLException {
    checkOpen();
    closeOnCompletion = true;
  }

  @Override
  public boolean isCloseOnCompletion() throws SQLException {
    checkOpen();
    return closeOnCompletion;
  }

  @Override
  public boolean isPoolable() throws SQLException {
    checkOpen();
    return poolable;
  }

  /** A hint for a pool's cache of statements. The driver has none. */
  @Override
  public void setPoolable(boolean poolable) throws SQLException {
    checkOpen();
    this.poolable = poolable;
  }

  @Override
  public JdbcConnection getConnection() throws SQLException {
    checkOpen();
    return connection;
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
  public long getLargeMaxRows() throws SQLException {
    checkOpen();
    return maxRows;
  }

  @Override
  public void setLargeMaxRows(long max) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative("row limit", max);
    maxRows = max;
  }

  @Override
  public int getQueryTimeout() throws SQLException {
    checkOpen();
    return timeoutSeconds;
  }

  @Override
  public void setQueryTimeout(int seconds) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative("timeout", seconds);
    timeoutSeconds = seconds;
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  /** A hint that is not needed: results stream in bounded batches whatever it says. */
  @Override
  public void setFetchSize(int rows) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative("fetch size", rows);
    fetchSize = rows;
  }

  /** The command for a method that is given SQL. */
  Command command(String sql) throws SQLException {
    checkNotNull(sql);
    return new Command(sql, List.of(), getLargeMaxRows());
  }

  final boolean execute(Command command) throws SQLException {
    Run started = begin();
    Heading heading = start(started, command);
    if (heading.schema().isPresent()) {
      result = new JdbcResultSet(connection, this, started, heading.schema().get());
      result.setFetchSize(fetchSize);
    } else {
      updateCount = heading.updateCount();
    }
    return result != null;
  }

  final ResultSet executeQuery(Command command) throws SQLException {
    execute(command.wanting(Command.Wanted.ROWS));
    return requireNonNull(result);
  }

  final long executeUpdate(Command command) throws SQLException {
    updateCount = count(begin(), command);
    return updateCount;
  }

  final void addBatch(Command command) {
    batch.add(command);
  }

  /** Makes a call that leaves an open result alone, but heeds the timeout and a cancel. */
  final <T> T await(Function<CancelSignal, T> call) throws SQLException {
    checkOpen();
    Run aside = new Run(connection, timeoutSeconds);
    if (result == null) {
      run = aside;
    }
    return aside.await(call);
  }

  /** Whether this is the result of the latest execution. */
  final boolean isCurrent(JdbcResultSet candidate) {
    return candidate == result && !closed;
  }

  final void resultClosed() {
    if (closeOnCompletion) {
      close();
    }
  }

  final void checkOpen() throws SQLException {
    connection.checkOpen();
    if (closed) {
      throw SqlErrors.outOfSequence("The statement is closed.");
    }
  }

  static void checkNotNull(@Nullable String sql) throws SQLException {
    if (sql == null) {
      throw SqlErrors.invalidArgument("The SQL is null.");
    }
  }

  /** The run is published before the check, so that a close from another thread cannot miss it. */
  private Run begin() throws SQLException {
    dropOutcome();
    warnings.clear();
    Run next = new Run(connection, timeoutSeconds);
    run = next;
    checkOpen();
    return next;
  }

  private Heading start(Run target, Command command) throws SQLException {
    Heading heading = target.start(signal -> connection.service().execute(command, signal));
    warnings.addAll(heading.warnings());
    connection.changes().ran(command, heading);
    return heading;
  }

  private long count(Run target, Command command) throws SQLException {
    return start(target, command.wanting(Command.Wanted.COUNT)).updateCount();
  }

  private void dropOutcome() {
    Run previous = run;
    if (previous != null) {
      previous.close();
    }
    result = null;
    updateCount = -1;
  }
}
