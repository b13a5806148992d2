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
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.memory.SizeSampler;
import dev.paceline.sql.internal.session.PlannedQuery;
import dev.paceline.sql.internal.session.QueryControl;
import dev.paceline.sql.internal.session.Result;
import dev.paceline.sql.internal.session.Session;
import java.util.ArrayList;
import java.util.Collections;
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

  private static final long CHARGING_STEP = 1 << 20;

  private final MemoryBudget budget;
  private final Schema schema;
  private final long updateCount;
  private final List<String> warnings;
  private final Supplier<Run> runs;
  private final Supplier<Execution> lowered;

  private Outcome(
      MemoryBudget budget,
      Schema schema,
      long updateCount,
      List<String> warnings,
      Supplier<Run> runs,
      Supplier<Execution> lowered) {
    this.budget = budget;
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
          session.memoryBudget(),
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
          session.memoryBudget(),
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

  /**
   * All rows in a list. Caches give way while it grows, and it is refused before it fills the heap.
   * Afterwards it is the caller's, and no longer counts.
   */
  public <T> List<T> collect(Function<List<String>, RowMaker<T>> makers) {
    List<T> all = new ArrayList<>();
    SizeSampler sizes = new SizeSampler(/* countsSharedOnce= */ true);
    long bytes = 0;
    long charged = 0;
    try (Stream<T> rows = stream(makers)) {
      for (Iterator<T> rest = rows.iterator(); rest.hasNext(); ) {
        T row = rest.next();
        all.add(row);
        bytes += sizes.sizeOf(row);
        if (bytes - charged >= CHARGING_STEP) {
          requireRoom(bytes, all.size());
          budget.overdraw(bytes - charged);
          charged = bytes;
        }
      }
      return Collections.unmodifiableList(all);
    } finally {
      budget.release(charged);
    }
  }

  private void requireRoom(long bytes, int rows) {
    if (bytes > Math.max(budget.limit(), MemoryBudget.defaultLimit())) {
      throw new QueryException(
          ErrorCode.OUT_OF_MEMORY,
          "The first %d rows of the result already take more than memory_limit and half the heap. Read them with stream()."
              .formatted(rows));
    }
  }

  public <T> Rdd<T> rdd(Function<List<String>, RowMaker<T>> makers) {
    Execution execution = lowered.get();
    RowMaker<T> maker = makers.apply(execution.schema().names());
    List<DataType> types = execution.schema().types();
    return new QueryControl().run(execution::rdd).flatMap(batch -> maker.over(batch, types));
  }
}
