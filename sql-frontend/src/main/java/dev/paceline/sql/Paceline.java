package dev.paceline.sql;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.user.UserAggregate;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.sql.internal.objects.Outcome;
import dev.paceline.sql.internal.objects.RecordTable;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.JavaTypes;
import dev.paceline.sql.internal.session.Session;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A folder of data files as a SQL database, inside this JVM.
 *
 * <pre>{@code
 * try (Paceline db = Paceline.open(Path.of("data"))) {
 *   for (Row row : db.sql("SELECT name FROM stations WHERE dockcount > ?", 20).rows()) {
 *     System.out.println(row.getString("name"));
 *   }
 * }
 * }</pre>
 *
 * <p>Thread-safe. All threads share one session, with its settings and temporary tables. A
 * statement that fails throws {@link QueryException}.
 *
 * <p>Parameters, record components and the arguments of functions may be booleans, bytes, shorts,
 * ints, longs, floats and doubles or their boxes, and {@code BigDecimal}, {@code String}, {@code
 * LocalDate}, {@code LocalTime}, {@code LocalDateTime}, {@code Period} and {@code Duration}.
 */
public final class Paceline implements AutoCloseable {
  private final Engine engine;
  private final Session session;

  private Paceline(Engine engine) {
    this.engine = engine;
    this.session = engine.newSession();
  }

  /** Opens a folder. No file is read until a statement needs it. */
  public static Paceline open(Path folder) {
    return open(folder, Map.of());
  }

  /** The same as {@link #open(Path)}. */
  public static Paceline open(String folder) {
    return open(Path.of(folder));
  }

  /** Opens a folder with settings such as {@code threads}, by the names that SET takes. */
  public static Paceline open(Path folder, Map<String, String> settings) {
    return new Paceline(Engine.open(folder, settings));
  }

  /** Opens an empty database whose tables are all in memory. */
  public static Paceline inMemory() {
    return inMemory(Map.of());
  }

  /** Opens an empty database with settings, by the names that SET takes. */
  public static Paceline inMemory(Map<String, String> settings) {
    return new Paceline(Engine.inMemory(settings));
  }

  /**
   * Runs one statement, with a value for each {@code ?}, or for {@code $1}, {@code $2} and so on. A
   * query is only checked and planned here, and runs each time that its rows are asked for.
   */
  public QueryResult sql(String text, @Nullable Object @Nullable ... parameters) {
    // A lone null reaches a variadic method as a null array.
    List<@Nullable Object> values =
        parameters == null ? Collections.singletonList(null) : Arrays.asList(parameters.clone());
    return new QueryResult(Outcome.of(session, text, values));
  }

  /**
   * The context that runs this database's queries, in which to make RDDs for {@link
   * #registerTable}.
   */
  public RddContext context() {
    return engine.context();
  }

  /**
   * Computes an RDD of records, and keeps it in memory as a temporary table with a column for each
   * component. It replaces any temporary table of that name, and fails as an action on the RDD
   * would.
   */
  public <T extends Record> void registerTable(String name, Rdd<T> records, Class<T> type) {
    RecordTable<T> table = new RecordTable<>(type);
    Schema schema = table.schema();
    try (ResultStream<Batch> rows = table.batches(records)) {
      session.createTemporaryTable(name, schema, rows);
    }
  }

  /**
   * Adds a scalar function. It is called from many threads at once, never with null, and may return
   * null. One name can have functions for several types.
   */
  public <A, R> void registerFunction(
      String name, Class<A> argument, Class<R> result, Function<A, R> body) {
    Class<A> boxed = JavaTypes.boxed(argument);
    registerFunction(
        name, List.of(argument), result, arguments -> body.call(boxed.cast(arguments[0])));
  }

  /** Adds a scalar function of two arguments. */
  public <A, B, R> void registerFunction(
      String name, Class<A> first, Class<B> second, Class<R> result, Function2<A, B, R> body) {
    Class<A> boxedFirst = JavaTypes.boxed(first);
    Class<B> boxedSecond = JavaTypes.boxed(second);
    registerFunction(
        name,
        List.of(first, second),
        result,
        arguments -> body.call(boxedFirst.cast(arguments[0]), boxedSecond.cast(arguments[1])));
  }

  /** Adds a scalar function of up to four arguments, which it gets in an array. */
  public <R> void registerFunction(
      String name, List<Class<?>> arguments, Class<R> result, Function<Object[], R> body) {
    List<DataType> types = arguments.stream().map(JavaTypes::required).toList();
    engine.changeFunctions(
        functions -> functions.withScalar(name, types, JavaTypes.required(result), body::call));
  }

  /** Adds an aggregate function, which also works over windows. */
  public <A, R> void registerAggregate(
      String name, Class<A> argument, Class<R> result, Aggregator.Factory<A, R> factory) {
    UserAggregate body = new AggregatorAdapter<>(JavaTypes.boxed(argument), factory);
    engine.changeFunctions(
        functions ->
            functions.withAggregate(
                name, List.of(JavaTypes.required(argument)), JavaTypes.required(result), body));
  }

  /**
   * Stops any running query, and frees the threads, the memory and the temporary tables. Later
   * statements fail. Closing again does nothing.
   */
  @Override
  public void close() {
    session.close();
    engine.close();
  }
}
