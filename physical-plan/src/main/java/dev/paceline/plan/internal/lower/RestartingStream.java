package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.metrics.JobMetrics;
import dev.paceline.rdd.task.JobFailedException;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The rows of a query, which starts again if it fails in a way that can be mended before its first
 * row. A broadcast is built before any task of the result starts, so its refusal is such a failure.
 */
final class RestartingStream implements ResultStream<Batch> {
  private final Supplier<Attempt> start;
  private final Predicate<Throwable> mend;
  private volatile Attempt current;
  private volatile boolean cancelled;
  private boolean answered;

  /** A job's rows, and what frees the rest of what it holds. */
  record Attempt(ResultStream<Batch> batches, Runnable release) {
    void stop() {
      batches.cancel();
      release.run();
    }
  }

  /** Starts at once. {@code mend} says whether the next start will do better. */
  RestartingStream(Supplier<Attempt> start, Predicate<Throwable> mend) {
    this.start = start;
    this.mend = mend;
    current = start.get();
  }

  @Override
  public boolean hasNext() {
    while (true) {
      try {
        boolean more = current.batches.hasNext();
        answered = true;
        return more;
      } catch (JobFailedException failure) {
        current.stop();
        if (answered || cancelled || !mend.test(failure)) {
          throw failure;
        }
        current = start.get();
        if (cancelled) {
          current.stop();
        }
      }
    }
  }

  @Override
  public Batch next() {
    if (!answered && !hasNext()) {
      throw new NoSuchElementException();
    }
    return current.batches.next();
  }

  @Override
  public JobMetrics metrics() {
    return current.batches.metrics();
  }

  @Override
  public void cancel() {
    cancelled = true;
    current.stop();
  }
}
