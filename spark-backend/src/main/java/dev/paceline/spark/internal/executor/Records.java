package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Updates;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.spark.shuffle.FetchFailedException;

/**
 * The records of one partition as Spark pulls them. This is the one door between Spark's code and
 * ours, so here failures are made fit to travel and additions to accumulators are reported.
 */
final class Records extends scala.collection.AbstractIterator<Object> {
  private final ExecutorTask task;
  private final Origin origin;
  private final Consumer<Updates> atEnd;
  private final Iterator<?> records;
  private Updates updates = new Updates();
  private boolean ended;

  Records(ExecutorTask task, Origin origin, Callable<Iterator<?>> open, Consumer<Updates> atEnd) {
    this.task = task;
    this.origin = origin;
    this.atEnd = atEnd;
    this.records = within(open);
  }

  @Override
  public boolean hasNext() {
    if (!ended && !within(records::hasNext)) {
      ended = true;
      Updates all = updates;
      within(
          () -> {
            atEnd.accept(all);
            return true;
          });
    }
    return !ended;
  }

  @Override
  public Object next() {
    return within(records::next);
  }

  /** A persisted parent is computed inside its reader's task, but counts for itself. */
  private <T> T within(Callable<T> work) {
    Updates outer = task.redirectUpdates(updates);
    try {
      return work.call();
    } catch (TaskFailure e) {
      throw e;
    } catch (Throwable e) {
      // Spark answers a lost shuffle by running its stage again.
      throw e instanceof FetchFailedException
          ? Origin.rethrow(e)
          : new TaskFailure(e, task.blamedOr(origin), task);
    } finally {
      updates = task.redirectUpdates(outer);
    }
  }
}
