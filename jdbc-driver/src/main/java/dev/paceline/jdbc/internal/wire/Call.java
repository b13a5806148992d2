package dev.paceline.jdbc.internal.wire;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * The requests of our driver. Each is an HTTP POST to its own path, answered by {@link Frame}s.
 *
 * <p>The answer to {@link #OPEN} gives the token that names the session in later calls, and then
 * stays open for as long as the session lives. So closing a socket is all that a client needs to
 * cancel a call or end a session, and is also what happens when it dies.
 */
public enum Call {
  OPEN,
  COUNT_PARAMETERS,
  DESCRIBE,
  EXECUTE,
  TABLES,
  COLUMNS,
  VOCABULARY,
  PING,
  CLOSE;

  /** Starts the paths of every version of the protocol. */
  public static final String ROOT = "/paceline/";

  public static final String SESSION_HEADER = "Paceline-Session";
  public static final String CONTENT_TYPE = "application/vnd.paceline.frames";

  private static final String VERSION = "v1";

  public String path() {
    return ROOT + VERSION + "/" + name().toLowerCase(Locale.ROOT);
  }

  public static Optional<Call> at(String path) {
    return Arrays.stream(values()).filter(call -> call.path().equals(path)).findFirst();
  }
}
