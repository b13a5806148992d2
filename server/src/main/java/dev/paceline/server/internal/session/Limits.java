package dev.paceline.server.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.time.Duration;

/**
 * What a server grants its clients.
 *
 * @param statements for each connection
 * @param idleResult how long a result may go unread
 * @param stopGrace how long running queries may take to end once the server is told to stop
 */
public record Limits(
    int requestBytes,
    int connections,
    int statements,
    int runningQueries,
    int queuedQueries,
    Duration idleConnection,
    Duration idleResult,
    Duration stopGrace) {
  public static final Limits DEFAULT =
      new Limits(
          8 << 20,
          1024,
          256,
          64,
          256,
          Duration.ofHours(8),
          Duration.ofMinutes(10),
          Duration.ofSeconds(10));

  /** Our driver holds two sockets for a connection and one for each further open result. */
  public int sockets() {
    return (int) Math.min(Integer.MAX_VALUE, 1024 + 3L * connections);
  }

  public QueryException tooManyStatements() {
    return new QueryException(
        ErrorCode.LIMIT_EXCEEDED,
        "This connection has %d open statements, which is the limit. Close those that are done."
            .formatted(statements));
  }
}
