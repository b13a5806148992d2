package dev.paceline.jdbc.internal.connection;

import java.sql.SQLException;
import java.sql.Wrapper;

/**
 * The root of our JDBC objects, none of which wraps another.
 *
 * <p>They implement {@code java.sql} directly. Avatica's classes would supply only the refusals:
 * their cancelling, timeouts, conversions and metadata would all have to be replaced, and they
 * would bring several megabytes of Jackson, protobuf and HTTP client into the driver's jar.
 */
abstract class JdbcObject implements Wrapper {
  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw SqlErrors.invalidArgument("This is not a " + type.getName() + ".");
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }
}
