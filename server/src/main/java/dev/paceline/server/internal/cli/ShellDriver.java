package dev.paceline.server.internal.cli;

import dev.paceline.jdbc.internal.connection.SqlErrors;
import dev.paceline.jdbc.internal.service.Version;
import java.net.URL;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Hands sqlline, which connects only by URL, the connections that the command line describes.
 * Tables, a progress bar and a password do not fit in a URL.
 */
final class ShellDriver implements Driver {
  static final String URL = "jdbc:paceline-shell:";

  private final Connector connector;
  private Connection latest;
  private boolean handedOut;

  /** Opens a connection. */
  @FunctionalInterface
  interface Connector {
    Connection connect() throws SQLException;
  }

  /** Connects at once, so that a failure ends the command rather than leaving an idle shell. */
  ShellDriver(Connector connector) throws SQLException {
    this.connector = connector;
    this.latest = connector.connect();
  }

  Connection latest() {
    return latest;
  }

  @Override
  public @Nullable Connection connect(String url, Properties ignored) throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    if (handedOut) {
      latest = connector.connect();
    }
    handedOut = true;
    return latest;
  }

  @Override
  public boolean acceptsURL(String url) {
    return url.equals(URL);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, Properties properties) {
    return new DriverPropertyInfo[0];
  }

  @Override
  public int getMajorVersion() {
    return Version.CURRENT.major();
  }

  @Override
  public int getMinorVersion() {
    return Version.CURRENT.minor();
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw SqlErrors.unsupported("logging in the driver");
  }
}
