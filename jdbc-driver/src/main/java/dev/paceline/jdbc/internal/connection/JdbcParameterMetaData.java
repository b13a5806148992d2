package dev.paceline.jdbc.internal.connection;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.jdbc.internal.metadata.JdbcType;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** The types that a statement's question marks are expected to have. */
final class JdbcParameterMetaData extends JdbcObject implements ParameterMetaData {
  private final List<DataType> types;

  JdbcParameterMetaData(List<DataType> types) {
    this.types = types;
  }

  @Override
  public int getParameterCount() {
    return types.size();
  }

  @Override
  public int getParameterType(int parameter) throws SQLException {
    return type(parameter).id();
  }

  @Override
  public String getParameterTypeName(int parameter) throws SQLException {
    return type(parameter).name();
  }

  @Override
  public String getParameterClassName(int parameter) throws SQLException {
    return type(parameter).javaClass().getName();
  }

  @Override
  public int getPrecision(int parameter) throws SQLException {
    return type(parameter).precision();
  }

  @Override
  public int getScale(int parameter) throws SQLException {
    return type(parameter).scale();
  }

  @Override
  public boolean isSigned(int parameter) throws SQLException {
    return type(parameter).isSigned();
  }

  @Override
  public int isNullable(int parameter) {
    return parameterNullable;
  }

  @Override
  public int getParameterMode(int parameter) {
    return parameterModeIn;
  }

  private JdbcType type(int parameter) throws SQLException {
    return JdbcType.of(types.get(SqlErrors.index("parameter", parameter, types.size())));
  }
}
