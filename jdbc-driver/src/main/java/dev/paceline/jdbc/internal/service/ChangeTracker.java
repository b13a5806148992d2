package dev.paceline.jdbc.internal.service;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.Set;

/**
 * Stands in for transactions, which Paceline lacks. Many tools turn auto-commit off and roll back
 * only to read, which is allowed; a rollback that would have to undo a change fails, rather than
 * pretend. Thread-safe.
 */
public final class ChangeTracker {
  private static final Set<String> COMMITTING = Set.of("COMMIT", "END");
  private static final Set<String> CHANGING_NO_DATA =
      Set.of(
          "SET",
          "RESET",
          "PRAGMA",
          "USE",
          "KILL",
          "BEGIN",
          "START",
          "CACHE",
          "UNCACHE",
          "ANALYZE",
          "VACUUM",
          "CHECKPOINT");

  private boolean autoCommit = true;
  private boolean changed;

  public synchronized boolean autoCommit() {
    return autoCommit;
  }

  public synchronized void setAutoCommit(boolean autoCommit) {
    this.autoCommit = autoCommit;
    changed &= !autoCommit;
  }

  public synchronized void ran(Command command, Heading outcome) {
    if (!autoCommit && outcome.schema().isEmpty()) {
      String verb = command.verb();
      changed = !COMMITTING.contains(verb) && (changed || !CHANGING_NO_DATA.contains(verb));
    }
  }

  public synchronized void commit() {
    changed = false;
  }

  public synchronized void rollback() {
    if (changed) {
      changed = false;
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "Cannot roll back: Paceline has no transactions, so each change took effect as it ran.");
    }
  }
}
