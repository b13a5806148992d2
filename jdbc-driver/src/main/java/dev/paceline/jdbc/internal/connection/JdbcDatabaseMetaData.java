package dev.paceline.jdbc.internal.connection;

import dev.paceline.jdbc.internal.metadata.Listings;
import dev.paceline.jdbc.internal.metadata.Shape;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.ConnectionUrl;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.DriverProperty;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The metadata that depends on the connection. Its superclasses hold what is always the same. */
final class JdbcDatabaseMetaData extends EmptyListings {
  private final JdbcConnection connection;
  private final ConnectionUrl url;

  JdbcDatabaseMetaData(JdbcConnection connection, ConnectionUrl url) {
    this.connection = connection;
    this.url = url;
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public String getURL() {
    return url.toString();
  }

  @Override
  public String getUserName() {
    return url.get(DriverProperty.USER).orElse("");
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return connection.isReadOnly();
  }

  @Override
  public boolean usesLocalFiles() {
    return !url.isRemote();
  }

  @Override
  public boolean usesLocalFilePerTable() {
    return usesLocalFiles();
  }

  @Override
  public String getDatabaseProductVersion() {
    return connection.service().version().text();
  }

  @Override
  public int getDatabaseMajorVersion() {
    return connection.service().version().major();
  }

  @Override
  public int getDatabaseMinorVersion() {
    return connection.service().version().minor();
  }

  @Override
  public String getSQLKeywords() throws SQLException {
    return String.join(
        ",", connection.await(new CancelSignal(), connection.service()::vocabulary).keywords());
  }

  @Override
  public ResultSet getCatalogs() throws SQLException {
    return list(Listings::catalogs);
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return getSchemas(null, null);
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String schema)
      throws SQLException {
    return list(listings -> listings.schemas(catalog, schema));
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    return list(Listings::tableTypes);
  }

  @Override
  public ResultSet getTables(String catalog, String schema, String table, String @Nullable [] types)
      throws SQLException {
    List<String> wanted = types == null ? null : Arrays.asList(types);
    return list(listings -> listings.tables(catalog, schema, table, wanted));
  }

  @Override
  public ResultSet getColumns(String catalog, String schema, String table, String column)
      throws SQLException {
    return list(listings -> listings.columns(catalog, schema, table, column));
  }

  @Override
  public ResultSet getTypeInfo() throws SQLException {
    return list(Listings::types);
  }

  @Override
  public ResultSet getFunctions(String catalog, String schema, String function)
      throws SQLException {
    return list(listings -> listings.functions(catalog, schema, function));
  }

  @Override
  public ResultSet getFunctionColumns(String catalog, String schema, String function, String column)
      throws SQLException {
    return list(listings -> listings.functionColumns(catalog, schema, function, column));
  }

  @Override
  ResultSet empty(Shape shape) throws SQLException {
    return list(listings -> shape.empty());
  }

  private ResultSet list(Function<Listings, Cursor> question) throws SQLException {
    return JdbcResultSet.ofListing(
        connection, signal -> question.apply(new Listings(connection.service(), signal)));
  }
}
