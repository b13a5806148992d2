package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.catalog.Access;
import dev.paceline.sql.internal.catalog.Catalog;
import dev.paceline.sql.internal.catalog.TableInfo;
import dev.paceline.sql.internal.dialect.Keywords;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.settings.Setting;
import dev.paceline.sql.internal.settings.Settings;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.StatementParser;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One user's conversation with an engine: its settings, and its temporary tables and views.
 *
 * <p>Thread-safe. Every method, and every result, fails with {@link QueryException} and nothing
 * else.
 */
public final class Session implements AutoCloseable {

  private final Engine engine;
  private final Access access;
  private final Catalog catalog;
  private final PartitionedTables partitioned;
  private volatile Settings own = Settings.DEFAULTS;
  private volatile boolean closed;

  Session(Engine engine, Access access, Catalog catalog) {
    this.engine = engine;
    this.access = access;
    this.catalog = catalog;
    this.partitioned = new PartitionedTables(engine.context());
  }

  /** Checks the syntax of a statement and counts its parameters, without looking at any table. */
  public static int countParameters(String sql) {
    Supplier<Integer> count =
        () -> {
          SqlText source = SqlText.of(sql);
          if (StatementParser.parse(source) instanceof Statement.Query query) {
            QueryParser.parse(source, query.tokens());
          }
          return Parameters.count(source);
        };
    return new QueryControl().run(() -> DeepStatements.run(sql, count, count));
  }

  /** The words that have to be quoted to be names. */
  public static List<String> keywords() {
    return Keywords.reserved();
  }

  /** Runs one statement. The parameters are the objects of {@link JavaValues}. */
  public Result execute(
      String sql, List<? extends @Nullable Object> parameters, QueryControl control) {
    return execute(SqlText.of(sql), parameters, control);
  }

  public Result execute(
      SqlText source, List<? extends @Nullable Object> parameters, QueryControl control) {
    return execute(source, parameters, control, statement -> {});
  }

  /** The check sees the statement before anything is read or changed, and may refuse it. */
  public Result execute(
      SqlText source,
      List<? extends @Nullable Object> parameters,
      QueryControl control,
      Consumer<Statement> check) {
    Runnable ended = engine.queries().add(this, source.text(), control);
    try {
      Result result =
          run(
              source.text(),
              control,
              () -> {
                Statement statement = StatementParser.parse(source);
                check.accept(statement);
                return Statements.run(
                    new Job(
                        this, source, Optional.of(Parameters.bind(source, parameters)), control),
                    statement);
              });
      result.onEnd(ended);
      return result;
    } catch (QueryException e) {
      ended.run();
      throw e;
    }
  }

  /** What a statement takes and gives. Its tables are loaded, but it does not run. */
  public Signature prepare(String sql, QueryControl control) {
    SqlText source = SqlText.of(sql);
    return run(
        sql,
        control,
        () ->
            Statements.signature(
                new Job(this, source, Optional.empty(), control), StatementParser.parse(source)));
  }

  /** Plans a statement if it is a query, and else does nothing. */
  public Optional<PlannedQuery> plan(String sql, List<? extends @Nullable Object> parameters) {
    SqlText source = SqlText.of(sql);
    QueryControl control = new QueryControl();
    return run(
        sql,
        control,
        () -> {
          if (!(StatementParser.parse(source) instanceof Statement.Query query)) {
            return Optional.empty();
          }
          Job job =
              new Job(this, source, Optional.of(Parameters.bind(source, parameters)), control);
          BoundPlan bound = job.plan(query.tokens());
          return Optional.of(
              new PlannedQuery(
                  bound.plan().schema(),
                  job.warnings(),
                  () -> run(sql, control, () -> job.lower(bound))));
        });
  }

  /**
   * Keeps rows as a temporary table, in place of any other of that name. What their iterator throws
   * is passed on as it is.
   */
  public void createTemporaryTable(String name, Schema schema, Iterator<Batch> rows) {
    requireOpen();
    Token token = new Token(Token.Kind.QUOTED_NAME, Names.required(name), 0, 0);
    catalog
        .writer()
        .createTable(
            new Statement.Creation(token, true, Statement.IfExists.REPLACE),
            TableShape.of(schema),
            rows);
  }

  /** No data file is read. */
  public List<TableInfo> tables() {
    return run(new QueryControl(), catalog::tables);
  }

  /**
   * A table's or view's columns, without waiting for a large file: its types may widen on loading.
   */
  public Schema columns(String table, QueryControl control) {
    return run(
        "", control, () -> new Job(this, SqlText.of(""), Optional.empty(), control).peek(table));
  }

  public List<FunctionInfo> functions() {
    return FunctionInfo.all(engine.functions());
  }

  public String get(String name) {
    return settings().text(Setting.named(name));
  }

  public synchronized void set(String name, String value) {
    Setting<?> setting = Setting.named(name);
    if (!setting.engineWide()) {
      own = own.with(setting, value);
    } else if (access.remote()) {
      throw new QueryException(
          ErrorCode.PERMISSION_DENIED,
          setting.name()
              + " holds for the whole server. Give it with --set when the server starts.");
    } else {
      engine.set(setting, value);
    }
  }

  public MemoryBudget memoryBudget() {
    return Primitives.memoryBudget(engine.context());
  }

  Engine engine() {
    return engine;
  }

  Access access() {
    return access;
  }

  Catalog catalog() {
    return catalog;
  }

  PartitionedTables partitioned() {
    return partitioned;
  }

  Settings settings() {
    return engine.settings().overriddenBy(own);
  }

  private void requireOpen() {
    engine.requireOpen();
    if (closed) {
      throw new QueryException(ErrorCode.CONNECTION_FAILED, "The connection is closed.");
    }
  }

  private <T> T run(String sql, QueryControl control, Supplier<T> work) {
    return run(control, () -> DeepStatements.run(sql, work, () -> run(control, work)));
  }

  private <T> T run(QueryControl control, Supplier<T> work) {
    requireOpen();
    if (!access.remote()) {
      return control.run(work);
    }
    engine.context().setSchedulerPool(access.user());
    control.trace().ifPresent(trace -> engine.context().setJobGroup(trace.jobGroup(), null));
    try {
      return control.run(work);
    } finally {
      engine.context().setSchedulerPool(null);
      engine.context().clearJobGroup();
    }
  }

  /** Stops the session's queries and drops its temporary tables. */
  @Override
  public void close() {
    closed = true;
    engine.queries().endAllOf(this);
    engine.closed(this);
    partitioned.clear();
    catalog.close();
  }
}
