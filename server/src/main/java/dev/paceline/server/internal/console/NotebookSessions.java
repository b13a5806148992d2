package dev.paceline.server.internal.console;

import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.server.internal.session.ServedSession;
import dev.paceline.server.internal.session.Sessions;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A connection for each notebook, so that its temporary tables and settings outlast a reload. It
 * counts against the server's limits, and ends when idle, like any other. Thread-safe.
 */
final class NotebookSessions {
  private final Sessions server;
  private final Map<NotebookKey, ServedSession> open = new ConcurrentHashMap<>();

  NotebookSessions(Sessions server) {
    this.server = server;
  }

  synchronized ServedSession of(NotebookKey notebook) {
    ServedSession known = open.get(notebook);
    if (known != null) {
      known.touch();
      return known;
    }
    ServedSession session = server.open(notebook.user(), RequestedSettings.NONE);
    open.put(notebook, session);
    session.onClose(() -> open.remove(notebook, session));
    return session;
  }

  void close(NotebookKey notebook) {
    Optional.ofNullable(open.get(notebook)).ifPresent(ServedSession::close);
  }
}
