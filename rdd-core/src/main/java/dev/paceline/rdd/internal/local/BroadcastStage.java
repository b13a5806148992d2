package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Sizing;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.memory.HeapSize;
import dev.paceline.rdd.internal.storage.LeasedMemory;
import dev.paceline.rdd.metrics.StageMetrics;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.ToLongFunction;

/** Collects the partitions of an RDD, then builds a broadcast value from them in one last task. */
final class BroadcastStage<I, T> extends Stage {
  private final Step.Broadcast<I, T> step;
  private final Origin origin;
  private final NodeState state;
  private final int buildTask;
  private final AtomicReferenceArray<List<I>> parts;

  /** Passes to the value once that is built. */
  private volatile LeasedMemory.Lease memory;

  BroadcastStage(Job job, Node<?> node, Step.Broadcast<I, T> step) {
    super(job, StageMetrics.Kind.BROADCAST, step.parent(), step.parent().numPartitions() + 1);
    this.step = step;
    this.origin = node.origin();
    this.state = job.stores.of(node);
    this.buildTask = step.parent().numPartitions();
    this.parts = new AtomicReferenceArray<>(buildTask);
    this.memory = job.stores.newLease();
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
      return collect(attempt.open(step.parent(), attempt.index));
    }
    List<I> elements = new ArrayList<>();
    for (int i = 0; i < buildTask; i++) {
      elements.addAll(parts.get(i));
    }
    try {
      T value = step.build().call(elements);
      if (step.sizing() != null) {
        memory.settle(HeapSize.of(value));
      }
      return new NodeState.Built(value, memory);
    } catch (Exception e) {
      throw origin.blame(e);
    }
  }

  private List<I> collect(Iterator<I> input) {
    Sizing<I> sizing = step.sizing();
    if (sizing == null) {
      return Iterators.toList(input);
    }
    ToLongFunction<I> meter = sizing.newMeter();
    List<I> elements = new ArrayList<>();
    while (input.hasNext()) {
      I element = input.next();
      if (!memory.tryGrow(meter.applyAsLong(element))) {
        throw sizing.refusal();
      }
      elements.add(element);
    }
    return elements;
  }

  @Override
  boolean commit(int task, Object result) {
    if (result instanceof NodeState.Built built) {
      state.offer(built);
      memory = job.stores.newLease();
      dropParts();
    } else {
      parts.set(task, Elements.cast(result));
    }
    return state.countOnce(task);
  }

  @Override
  void stop(boolean interrupt) {
    super.stop(interrupt);
    memory.close();
    dropParts();
  }

  @Override
  void reset() {
    super.reset();
    memory = job.stores.newLease();
  }

  private void dropParts() {
    for (int i = 0; i < buildTask; i++) {
      parts.set(i, List.of());
    }
  }
}
