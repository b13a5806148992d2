package dev.paceline.formats.internal.jdbc;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.formats.internal.table.LiveRows;
import dev.paceline.formats.internal.typed.RowBuffer;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One task's query of another database, on a connection of its own. */
record JdbcQuery(
    OtherDatabase database, List<JdbcColumn> columns, String source, WhereClause where, long limit)
    implements LiveRows.Part {
  private static final int BATCH_ROWS = 4096;
  private static final long BATCH_BYTES = 4 << 20;

  @Override
  public String request() {
    return sql() + (isLimited() ? ", at most " + limit + " rows" : "");
  }

  /** To JDBC, a limit of zero is none. */
  private boolean isLimited() {
    return limit > 0 && limit <= Integer.MAX_VALUE;
  }

  private String sql() {
    String list =
        columns.isEmpty()
            ? "1"
            : columns.stream().map(JdbcColumn::sqlName).collect(Collectors.joining(", "));
    return "SELECT "
        + list
        + " FROM "
        + source
        + (where.sql().isEmpty() ? "" : " WHERE " + where.sql());
  }

  @Override
  public Iterator<Batch> open(TaskContext task) {
    Connection connection = database.connect();
    task.addTaskCompletionListener(connection);
    try {
      // In a transaction, PostgreSQL's driver fetches a few rows at a time rather than all.
      connection.setAutoCommit(false);
      task.addTaskCompletionListener(() -> endQuietly(connection));
      PreparedStatement statement = connection.prepareStatement(sql());
      if (isLimited()) {
        statement.setMaxRows((int) limit); // Databases spell LIMIT in many ways.
      }
      // Some drivers refuse to fetch more at a time than the limit.
      statement.setFetchSize(isLimited() ? (int) Math.min(limit, BATCH_ROWS) : BATCH_ROWS);
      for (int i = 0; i < where.parameters().size(); i++) {
        WhereClause.Parameter parameter = where.parameters().get(i);
        parameter.column().bind(statement, i + 1, parameter.value());
      }
      CancelWatch.start(task, statement);
      ResultSet rows = statement.executeQuery();
      RowBuffer buffer = new RowBuffer(JdbcTable.schema(columns));
      return Stream.generate(() -> fetch(rows, buffer))
          .takeWhile(batch -> batch.rowCount() > 0)
          .iterator();
    } catch (SQLException e) {
      throw database.failure(ErrorCode.IO_ERROR, "Cannot read from", e);
    }
  }

  /** Closes the rows after the last, as not every driver allows asking for more. */
  private Batch fetch(ResultSet rows, RowBuffer buffer) {
    @Nullable Object[] values = new Object[columns.size()];
    try {
      while (buffer.rows() < BATCH_ROWS && buffer.bytes() < BATCH_BYTES && !rows.isClosed()) {
        if (!rows.next()) {
          rows.close();
          break;
        }
        for (int column = 0; column < values.length; column++) {
          values[column] = columns.get(column).read(rows, column + 1);
        }
        buffer.add(Arrays.asList(values));
      }
    } catch (SQLException | IOException | DateTimeException e) {
      throw database.failure(ErrorCode.IO_ERROR, "Cannot read from", e);
    }
    return buffer.take();
  }

  /** Some drivers refuse to close a connection in the middle of a transaction. */
  static void endQuietly(Connection connection) {
    try {
      connection.rollback();
    } catch (SQLException ignored) {
      // Whatever broke the connection has been reported, and closing it ends the transaction.
    }
  }
}
