package dev.paceline.server.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.apache.calcite.avatica.AvaticaClientRuntimeException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Shorthand for what tests do with JDBC. */
public final class Jdbc {
  private Jdbc() {}

  /** Each row's values as text, joined by bars. */
  public static List<String> rows(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return rows(statement.executeQuery(sql));
    }
  }

  /** The given columns of each row, or all of them. */
  public static List<String> rows(ResultSet result, String... labels) throws SQLException {
    try (result) {
      List<String> rows = new ArrayList<>();
      int width = labels.length > 0 ? labels.length : result.getMetaData().getColumnCount();
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int at = 0; at < width; at++) {
          row.add(labels.length > 0 ? result.getString(labels[at]) : result.getString(at + 1));
        }
        rows.add(row.toString());
      }
      return rows;
    }
  }

  public static int update(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.executeUpdate(sql);
    }
  }

  /** The SQLState and message of a failure, which the stock client may throw unchecked. */
  public static String failure(ThrowingCallable action) {
    Throwable thrown = catchThrowableOfType(Throwable.class, action);
    if (thrown instanceof AvaticaClientRuntimeException stock) {
      return stock.getSqlState() + " " + stock.getMessage().replace("Remote driver error: ", "");
    }
    assertThat(thrown).isInstanceOf(SQLException.class);
    return ((SQLException) thrown).getSQLState() + " " + thrown.getMessage();
  }

  /** Runs an action on a thread of its own. */
  public static <T> Future<T> inBackground(Callable<T> action) {
    FutureTask<T> task = new FutureTask<>(action);
    new Thread(task).start();
    return task;
  }

  /** Waits for a state that no event announces. */
  public static void eventually(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      assertThat(tries).as("the condition came true").isLessThan(3000);
      Thread.sleep(10);
    }
  }
}
