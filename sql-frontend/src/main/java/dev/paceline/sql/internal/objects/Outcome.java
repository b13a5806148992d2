package dev.paceline.sql.internal.objects;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.lower.Execution;
import dev.paceline.rdd.Rdd;
import dev.paceline.sql.internal.session.PlannedQuery;
import dev.paceline.sql.internal.session.QueryControl;
import dev.paceline.sql.internal.session.Result;
import dev.paceline.sql.internal.session.Session;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement that has run, or a query that is ready to run any number of times. */
public final class Outcome {
  /** One run's rows; {@code stop} ends it early. */
  public record Run(Schema schema, Iterator<Batch> batches, Runnable stop) {}

  private final Schema schema;
  private final long updateCount;
  private final List<String> warnings;
  private final Supplier<Run> runs;
  private final Supplier<Execution> lowered;

  private Outcome(
      Schema schema,
      long updateCount,
      List<String> warnings,
      Supplier<Run> runs,
      Supplier<Execution> lowered) {
    this.schema = schema;
    this.updateCount = updateCount;
    this.warnings = warnings;
    this.runs = runs;
    this.lowered = lowered;
  }

  public static Outcome of(Session session, String sql, List<@Nullable Object> parameters) {
    Optional<PlannedQuery> query = session.plan(sql, parameters);
    if (query.isPresent()) {
      Supplier<Run> runs =
          () -> {
            Result result = session.execute(sql, parameters, new QueryControl());
            return new Run(result.schema(), result, result::close);
          };
      return new Outcome(
          query.get().schema(),
          -1,
          query.get().warnings(),
          runs,
          () -> session.plan(sql, parameters).orElseThrow().lowered().get());
    }
    try (Result result = session.execute(sql, parameters, new QueryControl())) {
      List<Batch> batches = ImmutableList.copyOf(result);
      Supplier<Execution> refusal =
          () -> {
            throw new QueryException(ErrorCode.INVALID_QUERY, "Only a query can become an RDD.");
          };
      return new Outcome(
          result.schema(),
          result.updateCount(),
          result.warnings(),
          () -> new Run(result.schema(), batches.iterator(), () -> {}),
          refusal);
    }
  }

  public Schema schema() {
    return schema;
  }

  public long updateCount() {
    return updateCount;
  }

  public List<String> warnings() {
    return warnings;
  }

  public Run start() {
    return runs.get();
  }

  /** The maker is chosen by the names of the columns, which can change with the files. */
  public <T> Stream<T> stream(Function<List<String>, RowMaker<T>> makers) {
    Run run = start();
    try {
      RowMaker<T> maker = makers.apply(run.schema().names());
      List<DataType> types = run.schema().types();
      return Streams.stream(
              Iterators.concat(
                  Iterators.transform(run.batches(), batch -> maker.over(batch, types))))
          .onClose(run.stop());
    } catch (RuntimeException e) {
      run.stop().run();
      throw e;
    }
  }

  public <T> Rdd<T> rdd(Function<List<String>, RowMaker<T>> makers) {
    Execution execution = lowered.get();
    RowMaker<T> maker = makers.apply(execution.schema().names());
    List<DataType> types = execution.schema().types();
    return new QueryControl().run(execution::rdd).flatMap(batch -> maker.over(batch, types));
  }
}
