package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.metrics.StageMetrics;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Collects the partitions of an RDD, then builds a broadcast value from them in one last task. */
final class BroadcastStage<I, T> extends Stage {
  private final Step.Broadcast<I, T> step;
  private final Origin origin;
  private final NodeState state;
  private final int buildTask;
  private final AtomicReferenceArray<List<I>> parts;

  BroadcastStage(Job job, Node<?> node, Step.Broadcast<I, T> step) {
    super(job, StageMetrics.Kind.BROADCAST, step.parent(), step.parent().numPartitions() + 1);
    this.step = step;
    this.origin = node.origin();
    this.state = job.stores.of(node);
    this.buildTask = step.parent().numPartitions();
    this.parts = new AtomicReferenceArray<>(buildTask);
    rddNames.add(node.label());
  }

  @Override
  boolean hasOutput(int task) {
    return state.built() != null;
  }

  @Override
  boolean mayStart(int task) {
    return task != buildTask || unfinishedTasks() == 1;
  }

  @Override
  Object run(Attempt attempt) {
    if (attempt.index != buildTask) {
      return Iterators.toList(attempt.open(step.parent(), attempt.index));
    }
    List<I> elements = new ArrayList<>();
    for (int i = 0; i < buildTask; i++) {
      elements.addAll(parts.get(i));
    }
    try {
      return new NodeState.Built(step.build().call(elements));
    } catch (Exception e) {
      throw origin.blame(e);
    }
  }

  @Override
  boolean commit(int task, Object result) {
    if (result instanceof NodeState.Built built) {
      state.offer(built);
      dropParts();
    } else {
      parts.set(task, Elements.cast(result));
    }
    return state.countOnce(task);
  }

  @Override
  void stop(boolean interrupt) {
    super.stop(interrupt);
    dropParts();
  }

  private void dropParts() {
    for (int i = 0; i < buildTask; i++) {
      parts.set(i, List.of());
    }
  }
}
