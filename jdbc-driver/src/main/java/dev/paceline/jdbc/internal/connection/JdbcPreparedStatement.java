package dev.paceline.jdbc.internal.connection;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.values.ParameterValues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLType;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** SQL with values for its question marks. The engine holds nothing for it between executions. */
final class JdbcPreparedStatement extends ParameterSetters {
  private final String sql;
  private final @Nullable Object[] values;
  private final boolean[] bound;

  JdbcPreparedStatement(JdbcConnection connection, String sql, int parameterCount) {
    super(connection);
    this.sql = sql;
    this.values = new Object[parameterCount];
    this.bound = new boolean[parameterCount];
  }

  @Override
  public boolean execute() throws SQLException {
    return execute(boundCommand());
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return executeQuery(boundCommand());
  }

  @Override
  public int executeUpdate() throws SQLException {
    return narrowed(executeLargeUpdate());
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return executeUpdate(boundCommand());
  }

  @Override
  public void addBatch() throws SQLException {
    addBatch(boundCommand());
  }

  /** Asks each time, as the files, and so the types, may have changed. */
  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    ResultSet open = getResultSet();
    return open != null && !open.isClosed()
        ? open.getMetaData()
        : describe().result().map(JdbcResultSetMetaData::new).orElse(null);
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    return new JdbcParameterMetaData(values.length == 0 ? List.of() : describe().parameters());
  }

  @Override
  public void clearParameters() throws SQLException {
    checkOpen();
    Arrays.fill(values, null);
    Arrays.fill(bound, false);
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    bind(index, value, ParameterValues::of);
  }

  @Override
  public void setObject(int index, @Nullable Object value, int sqlType) throws SQLException {
    bind(index, value, present -> ParameterValues.of(present, sqlType));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int sqlType, int scale)
      throws SQLException {
    bind(
        index,
        value,
        present -> {
          Object converted = ParameterValues.of(present, sqlType);
          return converted instanceof BigDecimal decimal
              ? decimal.setScale(scale, RoundingMode.HALF_UP)
              : converted;
        });
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    setObject(index, value, type.getVendorTypeNumber());
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    setObject(index, value, type.getVendorTypeNumber(), scale);
  }

  @Override
  Command command(String otherSql) throws SQLException {
    throw SqlErrors.outOfSequence("A prepared statement takes no other SQL. Use a Statement.");
  }

  private Description describe() throws SQLException {
    SqlService service = getConnection().service();
    return await(signal -> service.describe(sql, signal));
  }

  private void bind(int number, @Nullable Object value, UnaryOperator<Object> conversion)
      throws SQLException {
    checkOpen();
    int index = SqlErrors.index("parameter", number, values.length);
    try {
      values[index] = value == null ? null : conversion.apply(value);
    } catch (QueryException e) {
      throw SqlErrors.from(e);
    }
    bound[index] = true;
  }

  private Command boundCommand() throws SQLException {
    long maxRows = getLargeMaxRows();
    for (int index = 0; index < bound.length; index++) {
      if (!bound[index]) {
        throw new SQLException(
            "Parameter " + (index + 1) + " has no value. Set it, with setNull if it is null.",
            ErrorCode.INVALID_PARAMETER.sqlState());
      }
    }
    return new Command(sql, Arrays.asList(values.clone()), maxRows);
  }
}
