package dev.paceline.formats.internal.load;

import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Runs a step of loading on many files or chunks, as one RDD job. */
final class Tasks {
  /** What is done with each. */
  @FunctionalInterface
  interface Step<S, T> extends Serializable {
    T apply(S item);
  }

  private static final int TASKS_PER_THREAD = 8;

  private Tasks() {}

  /** The results are in the order of the items. */
  static <S extends Serializable, T> List<T> map(
      RddContext context, String verb, String location, List<S> items, Step<S, T> step) {
    int tasks = Math.min(items.size(), TASKS_PER_THREAD * context.defaultParallelism());
    List<ArrayList<S>> shares = new ArrayList<>();
    for (long task = 0; task < tasks; task++) {
      shares.add(
          new ArrayList<>(
              items.subList(
                  (int) (task * items.size() / tasks), (int) ((task + 1) * items.size() / tasks))));
    }
    List<T> results = new ArrayList<>();
    if (tasks == 0) {
      return results;
    }
    try (ResultStream<T> stream =
        Primitives.stream(
            Primitives.<ArrayList<S>, T>source(
                context,
                verb + " " + location,
                shares,
                (task, share) -> share.stream().map(step::apply).iterator()),
            items.size())) {
      stream.forEachRemaining(results::add);
    } catch (JobCancelledException e) {
      throw FileErrors.cancelled(location);
    } catch (JobFailedException e) {
      throw e.getCause() instanceof QueryException cause ? cause : e;
    }
    return results;
  }
}
