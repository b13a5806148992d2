package dev.paceline.jdbc;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.connection.JdbcConnection;
import dev.paceline.jdbc.internal.connection.SqlErrors;
import dev.paceline.jdbc.internal.remote.RemoteService;
import dev.paceline.jdbc.internal.service.ConnectionUrl;
import dev.paceline.jdbc.internal.service.DriverProperty;
import dev.paceline.jdbc.internal.service.EmbeddedProvider;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.service.Version;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Arrays;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The JDBC driver. {@link DriverManager} finds it by itself.
 *
 * <ul>
 *   <li>{@code jdbc:paceline:DIR} queries a folder in this process.
 *   <li>{@code jdbc:paceline:} is an empty database in memory.
 *   <li>{@code jdbc:paceline://host:port} connects to {@code paceline serve}.
 * </ul>
 *
 * <p>Properties follow as {@code ;name=value}. The first two forms need the engine on the class
 * path, as in {@code paceline.jar}.
 */
public final class PacelineDriver implements Driver {
  static {
    try {
      DriverManager.registerDriver(new PacelineDriver());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** For {@link ServiceLoader}, and tools that ask for a driver's class name. */
  public PacelineDriver() {}

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties properties)
      throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    try {
      ConnectionUrl parsed = ConnectionUrl.parse(url, properties);
      SqlService service = parsed.isRemote() ? RemoteService.open(parsed) : openEmbedded(parsed);
      return new JdbcConnection(service, parsed);
    } catch (QueryException e) {
      throw SqlErrors.from(e);
    }
  }

  @Override
  public boolean acceptsURL(@Nullable String url) throws SQLException {
    if (url == null) {
      throw SqlErrors.invalidArgument("The URL is null.");
    }
    return url.startsWith(ConnectionUrl.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) {
    return Arrays.stream(DriverProperty.values())
        .map(
            property -> {
              String name = property.propertyName();
              DriverPropertyInfo info =
                  new DriverPropertyInfo(
                      name, properties == null ? null : properties.getProperty(name));
              info.description = property.description();
              return info;
            })
        .toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return Version.CURRENT.major();
  }

  @Override
  public int getMinorVersion() {
    return Version.CURRENT.minor();
  }

  /** False, as compliance takes transactions. */
  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw SqlErrors.unsupported("logging in the driver");
  }

  private static SqlService openEmbedded(ConnectionUrl url) {
    return ServiceLoader.load(EmbeddedProvider.class, PacelineDriver.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new QueryException(
                    ErrorCode.CONNECTION_FAILED,
                    "This jar holds only the remote driver. Put paceline.jar on the class path to"
                        + " open a folder, or connect to jdbc:paceline://host:port."))
        .open(url.location(), url.settings());
  }
}
