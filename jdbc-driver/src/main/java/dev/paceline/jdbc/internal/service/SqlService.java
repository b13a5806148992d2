package dev.paceline.jdbc.internal.service;

import dev.paceline.columnar.internal.Schema;
import java.util.List;

/**
 * One session with an engine.
 *
 * <p>Thread-safe: calls may overlap, and several cursors may be open. Every failure is a {@link
 * QueryException}. A call that takes a signal ends promptly, with the signal's reason, once that is
 * cancelled.
 */
public interface SqlService extends AutoCloseable {
  /** The one catalog that holds all tables. */
  String CATALOG = "paceline";

  /** The one schema that holds all tables. */
  String SCHEMA = "main";

  Version version();

  /** Checks a statement's syntax and counts its question marks. Reads no file. */
  int countParameters(String sql, CancelSignal signal);

  /** What a statement would take and give, without running it. */
  Description describe(String sql, CancelSignal signal);

  /**
   * Runs one statement, if it passes {@link Command#checkOutcome}. The signal stays in force until
   * the cursor ends or is closed.
   */
  Cursor execute(Command command, CancelSignal signal);

  /** Reads no file. */
  List<TableEntry> tables(CancelSignal signal);

  Schema columns(String table, CancelSignal signal);

  Vocabulary vocabulary(CancelSignal signal);

  /** Returns if the session is alive. */
  void ping(CancelSignal signal);

  /** Ends the session, and whatever it is running. May be called again. */
  @Override
  void close();
}
