package dev.paceline.server.internal.session;

import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.jdbc.internal.service.SqlService;

/** The engine, as a server sees it. */
@FunctionalInterface
public interface SessionSource {
  /** Opens a session with the rights of a remote user. */
  SqlService open(String user, RequestedSettings settings);
}
