package dev.paceline.jdbc.internal.connection;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.metadata.JdbcType;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.jdbc.internal.values.ColumnReader;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Walks the rows of a run, holding one batch at a time. {@link #next} is false only when the result
 * is complete: after a failure it throws on every call.
 */
final class JdbcResultSet extends ResultSetGetters {
  private final JdbcConnection connection;
  private final @Nullable JdbcStatement statement;
  private final Run run;
  private final Schema schema;
  private final ColumnReader[] readers;
  private final Map<String, Integer> columnsByLabel = new HashMap<>();
  private final Warnings warnings = new Warnings();
  private int batchRows;
  private long rowsSeen;
  private boolean onRow;
  private boolean wasNull;
  private boolean closed;
  private int fetchSize;

  JdbcResultSet(
      JdbcConnection connection, @Nullable JdbcStatement statement, Run run, Schema schema) {
    this.connection = connection;
    this.statement = statement;
    this.run = run;
    this.schema = schema;
    this.readers =
        schema.types().stream()
            .map(type -> new ColumnReader(type, JdbcType.of(type).javaClass()))
            .toArray(ColumnReader[]::new);
  }

  /** A result that no statement made. */
  static ResultSet ofListing(JdbcConnection connection, Function<CancelSignal, Cursor> listing)
      throws SQLException {
    Run run = new Run(connection, 0);
    Heading heading = run.start(listing);
    JdbcResultSet result = new JdbcResultSet(connection, null, run, heading.schema().orElseThrow());
    result.warnings.addAll(heading.warnings());
    return result;
  }

  @Override
  public boolean next() throws SQLException {
    checkOpen();
    onRow = false;
    run.check();
    if (row + 1 < batchRows) {
      row++;
    } else if (run.hasNext()) {
      Batch batch = run.next();
      for (int column = 0; column < readers.length; column++) {
        readers[column].moveTo(batch.column(column));
      }
      batchRows = batch.rowCount();
      row = 0;
    } else {
      return false;
    }
    rowsSeen++;
    onRow = true;
    return true;
  }

  @Override
  public void close() {
    if (!isClosed()) {
      closed = true;
      run.close();
      if (statement != null) {
        statement.resultClosed();
      }
    }
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed() || (statement != null && !statement.isCurrent(this));
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  /** Prefers a label in the same case, and among equals the first. */
  @Override
  public int findColumn(String label) throws SQLException {
    checkOpen();
    Integer known = columnsByLabel.get(label);
    if (known != null) {
      return known;
    }
    List<String> names = schema.names();
    int index = names.indexOf(label);
    for (int at = 0; index < 0 && at < names.size(); at++) {
      index = names.get(at).equalsIgnoreCase(label) ? at : -1;
    }
    if (index < 0) {
      throw SqlErrors.from(
          new QueryException(
              ErrorCode.UNKNOWN_COLUMN,
              "The result has no column \""
                  + label
                  + "\"."
                  + NearNames.hint(String.valueOf(label), names)));
    }
    columnsByLabel.put(label, index + 1);
    return index + 1;
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcResultSetMetaData(schema);
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    checkOpen();
    return statement;
  }

  @Override
  public int getRow() throws SQLException {
    checkOpen();
    return onRow ? StatementBase.narrowed(rowsSeen) : 0;
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    checkOpen();
    return rowsSeen == 0 && run.hasNext();
  }

  @Override
  public boolean isFirst() throws SQLException {
    return getRow() == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    checkOpen();
    return onRow && row + 1 == batchRows && !run.hasNext();
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    checkOpen();
    return rowsSeen > 0 && !onRow;
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    checkOpen();
    SqlErrors.checkNotNegative("fetch size", rows);
    fetchSize = rows;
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
  @Nullable ColumnReader reader(int column) throws SQLException {
    checkOpen();
    if (!onRow) {
      throw new SQLException(
          "There is no current row. Call next() and check that it is true.", "24000");
    }
    ColumnReader reader = readers[SqlErrors.index("column", column, readers.length)];
    wasNull = reader.isNull(row);
    return wasNull ? null : reader;
  }

  @Override
  SQLException failure(int column, QueryException cause) {
    String place = "Column \"%s\", row %d: ".formatted(schema.field(column - 1).name(), rowsSeen);
    return SqlErrors.from(new QueryException(cause.code(), place + cause.getMessage()));
  }

  private void checkOpen() throws SQLException {
    if (isClosed()) {
      connection.checkOpen();
      throw SqlErrors.outOfSequence("The result set is closed.");
    }
  }
}
