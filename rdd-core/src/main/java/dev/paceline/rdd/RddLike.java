package dev.paceline.rdd;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Task;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What every RDD is made of, and the few means by which its operations are built. */
abstract class RddLike<T> {
  /** Computes a partition from its parent's. */
  @FunctionalInterface
  interface Pipe<T, U> extends Serializable {
    Iterator<U> apply(Task task, int partition, Iterator<T> input) throws Exception;
  }

  /** Computes a partition from those of two parents. */
  @FunctionalInterface
  interface Zipper<T, U, R> extends Serializable {
    Iterator<R> apply(Task task, Iterator<T> left, Iterator<U> right) throws Exception;
  }

  final RddContext context;
  final Node<T> node;
  final @Nullable Partitioner partitioner;

  RddLike(RddContext context, Node<T> node, @Nullable Partitioner partitioner) {
    this.context = context;
    this.node = node;
    this.partitioner = partitioner;
  }

  /** Returns the context that made this RDD. */
  public RddContext context() {
    return context;
  }

  /** Returns a number that no other RDD of this JVM has. */
  public int id() {
    return node.id();
  }

  /** Returns the name given by {@code setName}, or null. */
  public @Nullable String name() {
    return node.name();
  }

  /** Returns the number of partitions. The first call lists the files of the sources. */
  public int getNumPartitions() {
    return node.numPartitions();
  }

  /** Returns how the keys are spread over the partitions, if that is known. */
  public Optional<Partitioner> partitioner() {
    return Optional.ofNullable(partitioner);
  }

  /** Returns the hosts that the sources of a partition prefer, which one machine does not heed. */
  public List<String> preferredLocations(int partition) {
    return Lineage.preferredLocations(node, Objects.checkIndex(partition, getNumPartitions()));
  }

  /** Returns the level that it is persisted at, or {@link StorageLevel#NONE}. */
  public StorageLevel getStorageLevel() {
    return StorageLevel.of(node.storage());
  }

  /** Prints the lineage with the line that made each RDD, and each stage indented. Runs no job. */
  public String toDebugString() {
    return Lineage.describe(node);
  }

  /**
   * Asks for this RDD to be saved in the {@linkplain RddContext#setCheckpointDir checkpoint folder}
   * after the next action that uses it, and from then on to forget its parents. Saving computes it
   * again unless it is persisted.
   */
  public void checkpoint() {
    context.checkpoints.request(node);
  }

  /**
   * Returns whether a {@link #checkpoint} has been saved, which takes an action after the request.
   */
  public boolean isCheckpointed() {
    return getCheckpointFile().isPresent();
  }

  /** Returns the folder of the saved checkpoint, if there is one. */
  public Optional<String> getCheckpointFile() {
    return context.checkpoints.folderOf(node);
  }

  final <U> Rdd<U> pipe(Origin origin, boolean preservesPartitioning, Pipe<T, U> body) {
    Step<U> step =
        new Step.Zip<>(
            List.of(node),
            List.of(),
            (task, partition, inputs) -> body.apply(task, partition, Elements.cast(inputs.get(0))));
    return context.derive(origin, step, preservesPartitioning ? partitioner : null);
  }

  final <U, R> Rdd<R> zipWith(
      RddLike<U> other, Origin origin, @Nullable Partitioner result, Zipper<T, U, R> body) {
    context.requireOwn(other);
    Step<R> step =
        new Step.Zip<>(
            List.of(node, other.node),
            List.of(),
            (task, partition, inputs) ->
                body.apply(task, Elements.cast(inputs.get(0)), Elements.cast(inputs.get(1))));
    return context.derive(origin, step, result);
  }

  /** Describes the action being called. RDDs that the engine made are spared the stack walk. */
  final Origin actionOrigin() {
    return node.origin().callSite() == null ? node.origin() : Origin.ofCaller();
  }

  final <R> List<R> run(Origin origin, Backend.Action<T, R> action) {
    return run(origin, IntStream.range(0, getNumPartitions()).toArray(), action);
  }

  final <R> List<R> run(Origin origin, int[] partitions, Backend.Action<T, R> action) {
    context.checkClosure(action, origin);
    List<R> results = context.jobs().run(node, partitions, origin, action);
    context.checkpoints.saveRequested(node);
    return results;
  }

  /** Runs a job that the user did not ask for, and that therefore adds nothing to accumulators. */
  final <R> List<R> survey(Backend.Action<T, R> action) {
    return run(actionOrigin(), Backend.Action.uncounted(action));
  }
}
