package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.storage.Block;
import dev.paceline.rdd.internal.storage.ShuffleStore;
import dev.paceline.rdd.internal.storage.ShuffleWriter;
import dev.paceline.rdd.metrics.StageMetrics;

/** Writes the input of a shuffle: one block for each partition of its parent. */
final class ShuffleStage<I, T> extends Stage {
  /** The result of a task whose block another job wrote in the meantime. */
  private static final Object REUSED = new Object();

  private final Step.Shuffle<I, T> step;
  private final Node<?> node;
  private final NodeState state;
  private final ShuffleStore.Output output;

  ShuffleStage(Job job, Node<?> node, Step.Shuffle<I, T> step) {
    super(job, StageMetrics.Kind.SHUFFLE, step.parent(), step.parent().numPartitions());
    this.step = step;
    this.node = node;
    this.state = job.stores.of(node);
    this.output = state.shuffleOutput(step);
  }

  @Override
  boolean hasOutput(int task) {
    return output.has(task);
  }

  @Override
  Object run(Attempt attempt) {
    if (output.has(attempt.index)) {
      return REUSED;
    }
    try (var writer = new ShuffleWriter<>(step, node.origin(), attempt, job.stores.resources())) {
      attempt.open(step.parent(), attempt.index).forEachRemaining(writer);
      Block block = writer.finish();
      output.requireSameAsLost(node, attempt.index, block);
      attempt.recordShuffle(writer.rows(), writer.bytes(), block.diskBytes());
      return block;
    }
  }

  @Override
  boolean commit(int task, Object result) {
    if (result instanceof Block block) {
      output.put(task, block);
      return state.countOnce(task);
    }
    return false;
  }

  @Override
  void discard(Object result) {
    if (result instanceof Block block) {
      block.discard(job.stores.resources());
    }
  }
}
