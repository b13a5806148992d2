package dev.paceline.benchmarks.answer;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answer to a query over JDBC. */
public final class JdbcRows implements Rows {
  private final Statement statement;
  private final ResultSet result;
  private final List<String> labels = new ArrayList<>();

  public JdbcRows(Connection connection, String sql) throws SQLException {
    statement = connection.createStatement();
    try {
      result = statement.executeQuery(sql);
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        labels.add(result.getMetaData().getColumnLabel(column));
      }
    } catch (SQLException e) {
      statement.close();
      throw e;
    }
  }

  @Override
  public List<String> labels() {
    return labels;
  }

  @Override
  public @Nullable List<@Nullable Object> next() throws SQLException {
    if (!result.next()) {
      return null;
    }
    List<@Nullable Object> row = new ArrayList<>(labels.size());
    for (int column = 1; column <= labels.size(); column++) {
      row.add(result.getObject(column));
    }
    return row;
  }

  @Override
  public void close() throws SQLException {
    statement.close();
  }
}
