package dev.paceline.sql.internal.session;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.remote.ClusterException;
import dev.paceline.sql.internal.catalog.Access;
import dev.paceline.sql.internal.catalog.Catalog;
import dev.paceline.sql.internal.catalog.Database;
import dev.paceline.sql.internal.catalog.Entry;
import dev.paceline.sql.internal.settings.Setting;
import dev.paceline.sql.internal.settings.Settings;
import dev.paceline.sql.internal.syntax.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * One data folder, or none, with the threads and memory that query it. Thread-safe. Closing it
 * stops its queries and frees all that it holds.
 */
public final class Engine implements AutoCloseable {
  private final Optional<Path> folder;
  private final RddContext context;
  private final Database database;
  private final PlanCache plans;
  private final RunningQueries queries = new RunningQueries();
  private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
  private final Settings initial;
  private final AtomicReference<FunctionRegistry> functions =
      new AtomicReference<>(FunctionRegistry.builtIn());
  private volatile Settings settings;
  private volatile boolean closed;

  private Engine(Optional<Path> folder, Settings settings) {
    this.folder = folder;
    this.initial = settings;
    this.settings = settings;
    context =
        connect(
            RddConfig.defaults()
                .withMaster(settings.get(Setting.MASTER))
                .withThreads(settings.get(Setting.THREADS))
                .withMemoryLimit(settings.get(Setting.MEMORY_LIMIT))
                .withScratchFolder(settings.get(Setting.SPILL_DIR))
                .withFairScheduling()
                .withoutRetryOf(QueryException.class));
    configureSpilling();
    plans = new PlanCache(Primitives.memoryBudget(context));
    database = new Database(folder, context);
  }

  private static RddContext connect(RddConfig config) {
    try {
      return RddContext.create(config);
    } catch (ClusterException e) {
      throw Failures.explain(e);
    }
  }

  /** Reads no file. Settings that belong to sessions become their defaults. */
  public static Engine open(Path folder, Map<String, String> settings) {
    if (!Files.isDirectory(folder)) {
      String problem =
          Files.exists(folder)
              ? " is a file. Give the folder that holds it."
              : " does not exist. Check the path.";
      throw new QueryException(ErrorCode.FILE_NOT_FOUND, "The data folder " + folder + problem);
    }
    return new Engine(Optional.of(folder.toAbsolutePath().normalize()), Settings.of(settings));
  }

  /** An engine whose tables are all in memory. */
  public static Engine inMemory(Map<String, String> settings) {
    return new Engine(Optional.empty(), Settings.of(settings));
  }

  public Optional<Path> folder() {
    return folder;
  }

  public RddContext context() {
    return context;
  }

  public Session newSession() {
    return newSession(Access.LOCAL);
  }

  public Session newSession(Access access) {
    requireOpen();
    Session session = new Session(this, access, new Catalog(database, access));
    sessions.add(session);
    return session;
  }

  /** From now on, meters each statement, and hands it to the watcher on its thread as it starts. */
  public void watch(Consumer<QueryTrace> watcher) {
    queries.watch(watcher);
  }

  /** The tables that all sessions share, as far as they take memory or room in the column cache. */
  public List<TableUsage> sharedUsage() {
    return database.usage();
  }

  /** The temporary tables and partitioned copies of the open sessions, by user. */
  public Map<String, List<TableUsage>> sessionUsage() {
    Map<String, List<TableUsage>> byUser = new HashMap<>();
    for (Session session : sessions) {
      List<TableUsage> own =
          byUser.computeIfAbsent(session.access().user(), user -> new ArrayList<>());
      own.addAll(session.catalog().temporaryUsage());
      own.addAll(session.partitioned().usage());
    }
    return byUser;
  }

  void closed(Session session) {
    sessions.remove(session);
  }

  /** Makes a table of a file, folder or glob, whose path starts in the working folder. */
  public void addTable(String name, String location) {
    database.register(
        new Entry.External(Names.required(name), TableDefinition.of(Path.of(""), location)));
  }

  /** Adds functions for all sessions. */
  public void changeFunctions(UnaryOperator<FunctionRegistry> change) {
    functions.updateAndGet(change);
  }

  FunctionRegistry functions() {
    return requireNonNull(functions.get());
  }

  PlanCache plans() {
    return plans;
  }

  RunningQueries queries() {
    return queries;
  }

  public Settings settings() {
    return settings;
  }

  /** The settings as they were when the engine opened, to which RESET returns. */
  Settings initialSettings() {
    return initial;
  }

  synchronized void set(Setting<?> setting, String value) {
    Settings changed = settings.with(setting, value);
    try {
      Primitives.setMaster(context, changed.get(Setting.MASTER));
    } catch (ClusterException e) {
      throw Failures.explain(e);
    }
    settings = changed;
    Primitives.setParallelism(context, settings.get(Setting.THREADS));
    configureSpilling();
    Primitives.memoryBudget(context).setLimit(settings.get(Setting.MEMORY_LIMIT));
  }

  private void configureSpilling() {
    Primitives.scratch(context)
        .configure(settings.get(Setting.SPILL_DIR), settings.get(Setting.SPILL_LIMIT));
  }

  void requireOpen() {
    if (closed) {
      throw new QueryException(ErrorCode.CONNECTION_FAILED, "The database is closed.");
    }
  }

  @Override
  public void close() {
    closed = true;
    queries.all().forEach(query -> query.control().cancel());
    plans.clear();
    database.close();
    context.close();
  }
}
