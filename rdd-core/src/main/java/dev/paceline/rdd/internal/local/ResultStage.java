package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.JobHandle;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.metrics.StageMetrics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The last stage of an action: reduces each partition asked for to one result. */
final class ResultStage<T, R> extends Stage implements JobHandle<R> {
  private final Scheduler scheduler;
  private final Node<T> node;
  private final int[] partitions;
  private final Backend.Action<T, R> action;
  private final List<R> results;

  ResultStage(
      Scheduler scheduler, Job job, Node<T> node, int[] partitions, Backend.Action<T, R> action) {
    super(job, StageMetrics.Kind.RESULT, node, partitions.length);
    this.scheduler = scheduler;
    this.node = node;
    this.partitions = partitions;
    this.action = action;
    this.results = new ArrayList<>(Collections.nCopies(partitions.length, null));
  }

  @Override
  int partitionOf(int task) {
    return partitions[task];
  }

  @Override
  Object run(Attempt attempt) throws Exception {
    return Optional.ofNullable(action.apply(attempt, attempt.open(node, attempt.partitionId())));
  }

  @Override
  boolean commit(int task, Object result) {
    results.set(task, Elements.cast(((Optional<?>) result).orElse(null)));
    return true;
  }

  @Override
  public List<R> await() {
    job.await(scheduler);
    return results;
  }
}
