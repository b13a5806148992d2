package dev.paceline.formats.internal.jdbc;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** How to reach another database. Neither its text nor its errors show a password. */
public final class OtherDatabase implements Serializable {
  /** Work on a connection. */
  @FunctionalInterface
  interface Work<T> {
    T on(Connection connection) throws SQLException;
  }

  static final List<String> OPTIONS = List.of("table", "user", "password", "password_env");

  private final String url;
  private final Properties properties = new Properties();

  /** Known from the first connection on, which is made before any task. */
  private volatile @Nullable String driverClass;

  OtherDatabase(String url, Map<String, String> options) {
    if (url.matches("(?is)jdbc:paceline:(?!//).*")) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "An embedded Paceline cannot be read as another database. Name its files, as in FROM 'folder/table.csv', or serve the folder and use jdbc:paceline://host:port.");
    }
    this.url = url;
    for (String name : List.of("user", "password")) {
      if (options.containsKey(name)) {
        properties.setProperty(name, options.get(name));
      }
    }
    String variable = options.get("password_env");
    if (variable != null) {
      String password = System.getenv(variable);
      if (password == null) {
        throw new QueryException(
            ErrorCode.AUTHENTICATION_FAILED,
            "The environment variable " + variable + ", which password_env names, is not set.");
      }
      properties.setProperty("password", password);
    }
  }

  public static boolean isUrl(String location) {
    return location.regionMatches(true, 0, "jdbc:", 0, "jdbc:".length());
  }

  /**
   * {@link DriverManager} looks for drivers only once. On a cluster's executor, that may be before
   * the application's jars have arrived.
   */
  private Driver driver() {
    try {
      return DriverManager.getDriver(url);
    } catch (SQLException unregistered) {
      return loadDriver();
    }
  }

  private Driver loadDriver() {
    try {
      if (driverClass != null) {
        Class.forName(driverClass, true, Thread.currentThread().getContextClassLoader());
      }
      return DriverManager.getDriver(url);
    } catch (ClassNotFoundException | SQLException e) {
      throw new QueryException(
          ErrorCode.CONNECTION_FAILED,
          "No JDBC driver takes "
              + this
              + ". Put its jar in PACELINE_CLASSPATH, or on your class path.");
    }
  }

  Connection connect() {
    driverClass = driver().getClass().getName();
    try {
      return DriverManager.getConnection(url, properties);
    } catch (SQLException | RuntimeException e) {
      boolean refused =
          e instanceof SQLException failure
              && String.valueOf(failure.getSQLState()).startsWith("28");
      throw failure(
          refused ? ErrorCode.AUTHENTICATION_FAILED : ErrorCode.CONNECTION_FAILED,
          "Cannot connect to",
          e);
    }
  }

  <T> T use(String verb, Work<T> work) {
    try (Connection connection = connect()) {
      return work.on(connection);
    } catch (SQLException e) {
      throw failure(ErrorCode.IO_ERROR, verb, e);
    }
  }

  /** The driver's exception is not kept as the cause, since it may quote the URL. */
  QueryException failure(ErrorCode code, String verb, Exception cause) {
    Exception root =
        cause instanceof SQLException failure && failure.getNextException() != null
            ? failure.getNextException()
            : cause;
    String message = String.valueOf(root.getMessage()).replace(url, toString());
    String reason = Passwords.hidden(message).lines().findFirst().orElse("");
    return new QueryException(code, "%s %s: %s".formatted(verb, this, reason));
  }

  /** Quotes a column's name, given the mark that the database's metadata gives for that. */
  static String quoted(String name, String mark) {
    return mark.isBlank() ? name : mark + name.replace(mark, mark + mark) + mark;
  }

  @Override
  public String toString() {
    return Passwords.hidden(url);
  }
}
