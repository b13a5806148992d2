package dev.paceline.formats.internal.load;

import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.Positioned;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Runs a step of loading on a table's files, splits or chunks, as one RDD job. On a cluster, each
 * task prefers the executor that will scan that stretch of the table.
 *
 * @param verb names the job, with the table's location
 * @param hosts gives those that store an item's bytes
 */
record Tasks<S extends Serializable>(
    RddContext context, String verb, String location, Function<S, List<String>> hosts) {
  /** What is done with each item. */
  @FunctionalInterface
  interface Step<S, T> extends Serializable {
    T apply(S item);
  }

  private record Share<S>(List<S> items, double position, List<String> hosts)
      implements Serializable, Positioned {}

  private static final int TASKS_PER_THREAD = 8;

  /** The results are in the order of the items. */
  <T> List<T> map(List<S> items, Step<S, T> step) {
    int tasks = Math.min(items.size(), TASKS_PER_THREAD * context.defaultParallelism());
    List<List<S>> groups = new ArrayList<>();
    for (long task = 0; task < tasks; task++) {
      groups.add(
          items.subList(
              (int) (task * items.size() / tasks), (int) ((task + 1) * items.size() / tasks)));
    }
    List<T> results = new ArrayList<>();
    stream(groups, step, items.size(), results::add);
    return results;
  }

  /**
   * Runs a task for each group, and passes the results on in order for as long as they are wanted.
   *
   * @param buffered how many of a task's results may wait
   */
  <T> void stream(List<List<S>> groups, Step<S, T> step, int buffered, Predicate<T> wantsMore) {
    if (groups.isEmpty()) {
      return;
    }
    try (ResultStream<T> results =
        Primitives.stream(
            Primitives.<Share<S>, T>source(
                context,
                verb + " " + location,
                shares(groups),
                (task, share) -> share.items().stream().map(step::apply).iterator()),
            buffered)) {
      for (boolean more = true; more && results.hasNext(); ) {
        more = wantsMore.test(results.next());
      }
    } catch (JobCancelledException e) {
      throw FileErrors.cancelled(location);
    } catch (JobFailedException e) {
      throw e.getCause() instanceof QueryException cause ? cause : e;
    }
  }

  private List<Share<S>> shares(List<List<S>> groups) {
    boolean onCluster = Primitives.isOnCluster(context);
    List<Share<S>> shares = new ArrayList<>();
    for (List<S> group : groups) {
      shares.add(
          new Share<>(
              List.copyOf(group),
              (shares.size() + 0.5) / groups.size(),
              onCluster ? hosts.apply(group.get(group.size() / 2)) : List.of()));
    }
    return shares;
  }
}
