package dev.paceline.jdbc.internal.connection;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;

/** Makes the subclass of {@link SQLException} that JDBC prescribes for each SQLState. */
public final class SqlErrors {
  private SqlErrors() {}

  public static SQLException from(QueryException error) {
    String state = error.code().sqlState();
    String message = error.getMessage();
    Throwable cause = error.getCause();
    return switch (state.substring(0, 2)) {
      case "08" -> new SQLNonTransientConnectionException(message, state, cause);
      case "0A" -> new SQLFeatureNotSupportedException(message, state, cause);
      case "22" -> new SQLDataException(message, state, cause);
      case "23" -> new SQLIntegrityConstraintViolationException(message, state, cause);
      case "28" -> new SQLInvalidAuthorizationSpecException(message, state, cause);
      case "42" -> new SQLSyntaxErrorException(message, state, cause);
      case "HY" -> new SQLTimeoutException(message, state, cause);
      default -> new SQLException(message, state, cause);
    };
  }

  public static SQLFeatureNotSupportedException unsupported(String feature) {
    return new SQLFeatureNotSupportedException(
        "Paceline does not support " + feature + ".", ErrorCode.NOT_SUPPORTED.sqlState());
  }

  public static SQLException invalidArgument(String message) {
    return new SQLDataException(message, ErrorCode.INVALID_ARGUMENT.sqlState());
  }

  /** For a call that makes no sense in the object's present state. */
  static SQLException outOfSequence(String message) {
    return new SQLException(message, "HY010");
  }

  static void checkNotNegative(String what, long value) throws SQLException {
    if (value < 0) {
      throw invalidArgument("The " + what + " cannot be negative, but is " + value + ".");
    }
  }

  /** Turns JDBC's number of a column or parameter into an index from zero. */
  static int index(String what, int number, int count) throws SQLException {
    if (number < 1 || number > count) {
      String range = count == 0 ? "there are none" : "they are numbered from 1 to " + count;
      throw new SQLException("There is no " + what + " " + number + ": " + range + ".", "07009");
    }
    return number - 1;
  }
}
