package dev.paceline.sql.internal.session;

import com.google.common.collect.Iterators;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ColumnCache;
import dev.paceline.formats.internal.load.LoadSettings;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.lower.Execution;
import dev.paceline.plan.internal.lower.ExecutionSettings;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.sql.internal.catalog.CatalogReader;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableReference;
import dev.paceline.sql.internal.optimizer.Optimizer;
import dev.paceline.sql.internal.optimizer.OptimizerOptions;
import dev.paceline.sql.internal.resolve.QueryConstants;
import dev.paceline.sql.internal.resolve.QueryInputs;
import dev.paceline.sql.internal.resolve.QueryTemplate;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.settings.Setting;
import dev.paceline.sql.internal.settings.Settings;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * One run of one statement: its text, parameters and settings, and the tables and warnings that it
 * has met. Each table is looked up once, so all parts of the statement read the same snapshot.
 */
final class Job {
  private static final Template WHOLE_TABLE = new Template("SELECT * FROM ?");

  private final Session session;
  private final SqlText source;
  private final Optional<List<Literal>> parameters;
  private final QueryControl control;
  private final Settings settings;
  private final FunctionRegistry functions;
  private final CatalogReader reader;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<TableReference, FoundTable> tables = new LinkedHashMap<>();

  /** There are no parameter values while a statement is only being prepared. */
  Job(Session session, SqlText source, Optional<List<Literal>> parameters, QueryControl control) {
    this.session = session;
    this.source = source;
    this.parameters = parameters;
    this.control = control;
    settings = session.settings();
    functions = session.engine().functions();
    Optional<ColumnCache> cache =
        settings.get(Setting.CACHE)
            ? Optional.of(
                new ColumnCache(settings.get(Setting.CACHE_DIR), settings.get(Setting.CACHE_SIZE)))
            : Optional.empty();
    reader = session.catalog().reader(new LoadSettings(cache, control.listener()), warnings::add);
  }

  Session session() {
    return session;
  }

  SqlText source() {
    return source;
  }

  QueryControl control() {
    return control;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  FoundTable table(TableReference reference) {
    control.check();
    FoundTable table = tables.get(reference);
    if (table == null) {
      table =
          InformationSchema.find(this, reference)
              .orElseGet(
                  () -> session.partitioned().current(reader.read(reference), executionSettings()));
      tables.put(reference, table);
    }
    return table;
  }

  Optional<FoundTable> firstTable() {
    return tables.values().stream().findFirst();
  }

  ResolvedQuery resolve(List<Token> query) {
    return ResolvedQuery.of(source, query, inputs(this::table, this::rowsOf));
  }

  /** The columns of a query, for which no large file is waited for. */
  Schema peek(List<Token> query) {
    return peek(query, UnaryOperator.identity());
  }

  /**
   * The same for the query of a new view, which must not lead back to the view that it replaces.
   */
  Schema peekAsView(String view, List<Token> query) {
    UnaryOperator<FoundTable> check =
        table -> {
          if (table.name().equalsIgnoreCase(view)) {
            throw new QueryException(
                ErrorCode.INVALID_QUERY,
                "The view \"" + view + "\" would read itself. Choose another name.");
          }
          return table;
        };
    return peek(query, check);
  }

  /** The tables are loaded after all if the columns depend on their rows, as a PIVOT's may. */
  private Schema peek(List<Token> query, UnaryOperator<FoundTable> check) {
    Function<ResolvedQuery, Batch> noRows =
        part -> {
          throw new NeedsRows();
        };
    try {
      return ResolvedQuery.of(source, query, inputs(name -> check.apply(peek(name)), noRows))
          .schema();
    } catch (NeedsRows e) {
      return ResolvedQuery.of(source, query, inputs(name -> check.apply(table(name)), this::rowsOf))
          .schema();
    }
  }

  private static final class NeedsRows extends RuntimeException {}

  /** All the rows of a query that has few. */
  Batch rowsOf(ResolvedQuery query) {
    if (parameters.isEmpty() && Parameters.count(source) > 0) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "The columns of this query are not known until its parameters have values.");
    }
    List<Batch> batches = new ArrayList<>();
    feed(query, rows -> rows.forEachRemaining(batches::add));
    return Batch.concat(query.schema().types(), batches);
  }

  /** Fails if the files do not exist or cannot be read so. */
  void requireFiles(TableDefinition definition) {
    reader.peek(definition);
  }

  Schema peek(String table) {
    if (peek(new TableReference.Named(List.of(table))) instanceof FoundTable.Rows rows) {
      return rows.data().schema();
    }
    Token name = new Token(Token.Kind.QUOTED_NAME, table, 0, 0);
    return peek(WHOLE_TABLE.fill(name, List.of(name)));
  }

  private FoundTable peek(TableReference reference) {
    control.check();
    return InformationSchema.peek(reference).orElseGet(() -> reader.peek(reference));
  }

  /** The tables that have been looked up, in that order. */
  Map<TableReference, FoundTable> tables() {
    return tables;
  }

  /** Plans the statement's one query, with what the cache has for it. */
  BoundPlan plan(List<Token> query) {
    PlanCache.Dialect dialect =
        new PlanCache.Dialect(
            functions,
            settings.get(Setting.INTEGER_DIVISION),
            settings.get(Setting.BROADCAST_THRESHOLD),
            session.access().user());
    return new Planner(this, query, parameters.orElseThrow(), dialect).plan();
  }

  /** Empty if the query has a fault, or needs the values of its constants to be resolved. */
  Optional<QueryTemplate> template(List<Token> query, QueryConstants constants) {
    AtomicBoolean reading = new AtomicBoolean();
    Function<TableReference, FoundTable> finder =
        reference -> {
          reading.set(true);
          FoundTable table = table(reference);
          reading.set(false);
          return table;
        };
    try {
      Function<ResolvedQuery, Batch> noRows =
          part -> {
            throw new QueryException(ErrorCode.NOT_SUPPORTED, "A template cannot depend on rows.");
          };
      return Optional.of(QueryTemplate.of(source, query, inputs(finder, noRows), constants));
    } catch (QueryException e) {
      // A table that cannot be read is not worth reading twice.
      if (reading.get()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  PlanNode optimize(ResolvedQuery query) {
    return Optimizer.plan(query.rel(), query.names(), optimizerOptions());
  }

  OptimizerOptions optimizerOptions() {
    control.check();
    return new OptimizerOptions(functions, settings.get(Setting.BROADCAST_THRESHOLD));
  }

  Execution lower(BoundPlan bound) {
    control.check();
    RddContext context = session.engine().context();
    ExecutionSettings tasks = executionSettings(bound.plan());
    if (control.trace().isEmpty()) {
      return Execution.of(context, bound.plan(), bound.arguments(), tasks);
    }
    Execution execution = Execution.metered(context, bound.plan(), bound.arguments(), tasks);
    control.trace().get().planned(execution.profile());
    return execution;
  }

  ResultStream<Batch> start(ResolvedQuery query) {
    return start(new BoundPlan(optimize(query)));
  }

  /** A user's function may block, and must not do so on the thread that waits for a cancel. */
  ResultStream<Batch> start(BoundPlan bound) {
    boolean small =
        functions.equals(FunctionRegistry.builtIn())
            && (SmallPlans.isSmall(bound.plan()) || suitsOneTask(bound.plan()));
    return lower(bound).stream(small);
  }

  /** Runs a query for a step that takes all its rows, and counts them. */
  long feed(ResolvedQuery query, Consumer<Iterator<Batch>> step) {
    AtomicLong rows = new AtomicLong();
    try (ResultStream<Batch> stream = start(query)) {
      step.accept(
          Iterators.transform(
              stream,
              batch -> {
                rows.addAndGet(batch.rowCount());
                return batch;
              }));
    }
    return rows.get();
  }

  /** Whoever has lowered min_rows_per_task wants more tasks than would pay. */
  private boolean suitsOneTask(PlanNode plan) {
    return settings.get(Setting.MIN_ROWS_PER_TASK) >= ExecutionSettings.DEFAULT_MIN_ROWS_PER_TASK
        && LightScans.isLight(plan);
  }

  ExecutionSettings executionSettings(PlanNode plan) {
    return suitsOneTask(plan) ? ExecutionSettings.forThreads(1) : executionSettings();
  }

  ExecutionSettings executionSettings() {
    return ExecutionSettings.of(
        session.engine().context(), settings.get(Setting.MIN_ROWS_PER_TASK));
  }

  /** Runs a step about a name in the statement, and points its error at that name. */
  <T> T about(Token name, Supplier<T> step) {
    return source.at(name.start(), step);
  }

  private QueryInputs inputs(
      Function<TableReference, FoundTable> finder, Function<ResolvedQuery, Batch> runner) {
    return new QueryInputs(
        functions,
        settings.get(Setting.INTEGER_DIVISION),
        session.access().user(),
        parameters,
        finder,
        runner);
  }
}
