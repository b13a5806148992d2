package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.metrics.JobMetrics;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a statement as they arrive, or the number of rows that it changed. One thread reads;
 * any may close. Closing stops the query, and happens by itself after the last batch or a failure.
 */
public final class Result implements Iterator<Batch>, AutoCloseable {
  private static final Schema NO_COLUMNS = Schema.of();

  private final Schema schema;
  private final Iterator<Batch> batches;
  private final long updateCount;
  private final List<String> warnings;
  private final QueryControl control;
  private volatile Runnable ended = () -> {};
  private volatile boolean exhausted;
  private volatile boolean closed;

  private Result(Job job, Schema schema, Iterator<Batch> batches, long updateCount) {
    this.schema = schema;
    this.batches = batches;
    this.updateCount = updateCount;
    this.warnings = job.warnings();
    this.control = job.control();
  }

  static Result ofBatches(Job job, Schema schema, Iterator<Batch> batches) {
    return new Result(job, schema, batches, -1);
  }

  static Result ofRows(
      Job job, Schema schema, List<? extends List<? extends @Nullable Object>> rows) {
    return ofBatches(job, schema, List.of(Batch.ofRows(schema.types(), rows)).iterator());
  }

  static Result ofCount(Job job, long count) {
    job.control().trace().ifPresent(trace -> trace.addRows(count));
    return new Result(job, NO_COLUMNS, Collections.emptyIterator(), count);
  }

  public boolean hasRows() {
    return updateCount < 0;
  }

  /** -1 if the statement gives rows. */
  public long updateCount() {
    return updateCount;
  }

  public Schema schema() {
    return schema;
  }

  /** What was skipped or assumed in the tables that the statement read, each time that it runs. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * The metrics of the job behind the rows, if there is one. They are final after the last batch.
   */
  public List<JobMetrics> metrics() {
    return batches instanceof ResultStream<Batch> stream ? List.of(stream.metrics()) : List.of();
  }

  @Override
  public boolean hasNext() {
    if (exhausted) {
      return false;
    }
    boolean more = false;
    try {
      more = control.run(this::advance);
      exhausted = !more;
      return more;
    } finally {
      if (!more) {
        close();
      }
    }
  }

  private boolean advance() {
    if (closed) {
      throw new QueryException(ErrorCode.CANCELLED, "The result was closed before its end.");
    }
    return batches.hasNext();
  }

  @Override
  public Batch next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Batch batch = control.run(batches::next);
    control.trace().ifPresent(trace -> trace.addRows(batch.rowCount()));
    return batch;
  }

  /** Sets what to do once no more work is done for this result. */
  void onEnd(Runnable action) {
    if (batches instanceof ResultStream) {
      ended = action;
    } else {
      action.run();
    }
  }

  @Override
  public void close() {
    closed = true;
    if (batches instanceof ResultStream<Batch> stream) {
      stream.close();
    }
    ended.run();
  }
}
