package dev.paceline.server.internal.engine;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.load.LoadListener;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.service.TableEntry;
import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.jdbc.internal.service.Vocabulary;
import dev.paceline.jdbc.internal.values.Conversions;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.server.internal.session.SessionSource;
import dev.paceline.sql.internal.catalog.Access;
import dev.paceline.sql.internal.catalog.TableInfo;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.QueryControl;
import dev.paceline.sql.internal.session.Result;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.session.Signature;
import dev.paceline.sql.internal.settings.Setting;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.syntax.SqlText;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A session of the engine, in the terms of the driver's service. */
public final class EngineService implements SqlService {
  private final Session session;
  private final LoadListener listener;
  private final Runnable onClose;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** The listener hears of files being parsed. The action runs once, after the session closes. */
  public EngineService(Session session, LoadListener listener, Runnable onClose) {
    this.session = session;
    this.listener = listener;
    this.onClose = onClose;
  }

  /** The sessions of a server: confined to what the engine serves, and never starved of threads. */
  public static SessionSource forRemoteUsers(Engine engine, boolean writable) {
    Primitives.neverStarve(engine.context());
    return (user, settings) ->
        new EngineService(
                engine.newSession(Access.remote(user, writable)), LoadListener.NONE, () -> {})
            .with(settingsOf(settings));
  }

  /** All that are stated, and those of the offered that the engine knows. */
  static Map<String, String> settingsOf(RequestedSettings requested) {
    Map<String, String> settings = new HashMap<>(requested.offered());
    settings.keySet().removeIf(name -> !Setting.isKnown(name));
    settings.putAll(requested.stated());
    return settings;
  }

  /** Applies settings, and closes the session if one is refused. */
  EngineService with(Map<String, String> settings) {
    try {
      settings.forEach(session::set);
      return this;
    } catch (QueryException e) {
      close();
      throw e;
    }
  }

  @Override
  public Version version() {
    return Version.CURRENT;
  }

  @Override
  public int countParameters(String sql, CancelSignal signal) {
    return Session.countParameters(sql);
  }

  @Override
  public Description describe(String sql, CancelSignal signal) {
    Signature signature = session.prepare(sql, control(signal));
    return new Description(signature.result(), signature.parameters());
  }

  @Override
  public Cursor execute(Command command, CancelSignal signal) {
    List<@Nullable Object> parameters = command.parameters();
    for (Object parameter : parameters) {
      if (parameter instanceof BigDecimal decimal) {
        Conversions.bounded(decimal);
      }
    }
    Result result =
        session.execute(
            SqlText.of(command.sql()),
            parameters,
            control(signal),
            statement -> command.checkOutcome(statement instanceof Statement.Reading));
    return new EngineCursor(result, command.maxRows());
  }

  /** Runs a statement of a script, whose errors then give the script's line numbers. */
  public Cursor execute(SqlText statement) {
    return new EngineCursor(session.execute(statement, List.of(), new QueryControl(listener)), 0);
  }

  @Override
  public List<TableEntry> tables(CancelSignal signal) {
    return session.tables().stream()
        .map(
            table ->
                new TableEntry(
                    table.name(), table.kind() == TableInfo.Kind.VIEW, table.temporary()))
        .toList();
  }

  @Override
  public Schema columns(String table, CancelSignal signal) {
    return session.columns(table, control(signal));
  }

  @Override
  public Vocabulary vocabulary(CancelSignal signal) {
    return new Vocabulary(
        Session.keywords(),
        session.functions().stream()
            .map(
                function ->
                    new Vocabulary.FunctionEntry(
                        function.name(),
                        function.parameters(),
                        function.result(),
                        function.description()))
            .toList());
  }

  @Override
  public void ping(CancelSignal signal) {}

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      try {
        session.close();
      } finally {
        onClose.run();
      }
    }
  }

  private QueryControl control(CancelSignal signal) {
    QueryControl control = new QueryControl(listener);
    signal.onCancel(control::cancel);
    return control;
  }
}
