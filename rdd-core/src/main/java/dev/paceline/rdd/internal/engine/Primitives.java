package dev.paceline.rdd.internal.engine;

import dev.paceline.rdd.Partitioner;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.Backstage;
import dev.paceline.rdd.internal.lineage.JobOptions;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Positioned;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.lineage.Sizing;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.remote.MovableBackend;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds RDDs for the engine: each has a name where a user's has a call site, so making one costs
 * no walk of the stack, and the functions see their task.
 */
public final class Primitives {
  /** Opens one split. */
  @FunctionalInterface
  public interface SplitReader<S, T> extends Serializable {
    Iterator<T> read(TaskContext task, S split) throws Exception;
  }

  /** Computes the partition at {@code index} from its parent's. */
  @FunctionalInterface
  public interface PartitionMapper<T, U> extends Serializable {
    Iterator<U> map(TaskContext task, int index, Iterator<T> input) throws Exception;
  }

  /** Computes the partition at {@code index} from those of two parents. */
  @FunctionalInterface
  public interface PartitionZipper<A, B, U> extends Serializable {
    Iterator<U> zip(TaskContext task, int index, Iterator<A> left, Iterator<B> right)
        throws Exception;
  }

  private record ListedSource<S extends Serializable, T>(List<S> splits, SplitReader<S, T> reader)
      implements Source<S, T> {
    @Override
    public Iterator<T> read(TaskContext task, S split) throws Exception {
      return reader.read(task, split);
    }

    @Override
    public List<String> preferredLocations(S split) {
      return split instanceof Positioned positioned ? positioned.hosts() : List.of();
    }

    /** A task is sent its own split only. */
    private Object writeReplace() {
      return new ListedSource<S, T>(List.of(), reader);
    }
  }

  private Primitives() {}

  /** Makes an RDD with one partition for each split. */
  public static <S extends Serializable, T> Rdd<T> source(
      RddContext context, String name, List<S> splits, SplitReader<S, T> reader) {
    return make(context, name, new Step.Read<>(new ListedSource<>(splits, reader)), null);
  }

  /** Maps each partition; {@code reads} lists the broadcasts whose values the mapper asks for. */
  public static <T, U> Rdd<U> mapPartitions(
      Rdd<T> rdd,
      String name,
      boolean preservesPartitioning,
      List<? extends LazyBroadcast<?>> reads,
      PartitionMapper<T, U> mapper) {
    Step<U> step =
        new Step.Zip<>(
            List.of(lineage(rdd)),
            nodesOf(reads),
            (task, index, inputs) -> mapper.map(task, index, Elements.cast(inputs.get(0))));
    return make(rdd.context(), name, step, partitionerOf(rdd, preservesPartitioning));
  }

  /** Combines like-numbered partitions. The partitioning that may be preserved is the left's. */
  public static <A, B, U> Rdd<U> zipPartitions(
      Rdd<A> left,
      Rdd<B> right,
      String name,
      boolean preservesPartitioning,
      List<? extends LazyBroadcast<?>> reads,
      PartitionZipper<A, B, U> zipper) {
    Step<U> step =
        new Step.Zip<>(
            List.of(lineage(left), lineage(right)),
            nodesOf(reads),
            (task, index, inputs) ->
                zipper.zip(
                    task, index, Elements.cast(inputs.get(0)), Elements.cast(inputs.get(1))));
    return make(left.context(), name, step, partitionerOf(left, preservesPartitioning));
  }

  /** Returns all partitions of one or more RDDs, in order. */
  public static <T> Rdd<T> union(String name, List<Rdd<T>> rdds) {
    Step<T> step = Step.Concat.union(rdds.stream().map(Primitives::lineage).toList());
    return make(rdds.get(0).context(), name, step, null);
  }

  /** Returns one partition that reads those of {@code rdd} in order, within a single task. */
  public static <T> Rdd<T> concat(Rdd<T> rdd, String name) {
    Step<T> step = new Step.Concat<>(List.of(lineage(rdd)), pieces -> List.of(pieces));
    return make(rdd.context(), name, step, null);
  }

  /**
   * Sends each element to the partition that it names. Elements must never change, as they pass by
   * reference while memory allows. Only the partitioner's count and equality are used.
   */
  public static <T> Rdd<T> shuffle(
      Rdd<Routed<T>> rdd, String name, Partitioner partitioner, Weigher<T> weigher) {
    Step<T> step =
        new Step.Shuffle<Routed<T>, T>(
            lineage(rdd), partitioner.numPartitions(), Routed::partition, Routed::element, weigher);
    return make(rdd.context(), name, step, partitioner);
  }

  /** Declares a small value that {@code build} makes from all elements, in partition order. */
  public static <T, V> LazyBroadcast<V> broadcast(
      Rdd<T> rdd, String name, Function<List<T>, V> build) {
    return broadcast(rdd, name, build, null);
  }

  /** Declares a value that may be large, and so counts against the budget or fails its job. */
  public static <T, V> LazyBroadcast<V> broadcast(
      Rdd<T> rdd, String name, Function<List<T>, V> build, @Nullable Sizing<T> sizing) {
    return new LazyBroadcast<>(
        new Node<>(Origin.named(name), new Step.Broadcast<>(lineage(rdd), build, sizing)));
  }

  /**
   * Starts a job whose elements are read as they come, with at most {@code buffered} of each
   * partition waiting. When the job ends, its lineage is {@linkplain #release released}.
   */
  public static <T> ResultStream<T> stream(Rdd<T> rdd, int buffered) {
    return stream(rdd, buffered, false);
  }

  /**
   * As {@link #stream(Rdd, int)}. Waking a worker and being woken by it takes longer than a small
   * job does, so the thread that first reads such a stream may run its tasks. They must not block.
   */
  public static <T> ResultStream<T> stream(Rdd<T> rdd, int buffered, boolean small) {
    if (buffered < 1) {
      throw new IllegalArgumentException("A stream must buffer at least one element");
    }
    Node<T> node = lineage(rdd);
    JobRunner jobs = Backstage.get().jobs(rdd.context());
    JobOptions options = jobs.options(node.origin());
    return jobs.backend().stream(node, buffered, small ? options.asSmall() : options);
  }

  /** Returns {@code work} such that its jobs get this thread's pool, group and cancellation. */
  public static <R> Supplier<R> asFromThisThread(RddContext context, Supplier<R> work) {
    return Backstage.get().jobs(context).asFromThisThread(work);
  }

  /** Frees the shuffles and broadcasts of a lineage now, not when the collector gets to it. */
  public static void release(Rdd<?> rdd) {
    backend(rdd.context()).release(lineage(rdd));
  }

  public static <T> Node<T> lineage(Rdd<T> rdd) {
    return Elements.cast(Backstage.get().lineage(rdd));
  }

  /** Returns the context's budget, which other modules' caches and operators share. */
  public static MemoryBudget memoryBudget(RddContext context) {
    return Backstage.get().memoryBudget(context);
  }

  /** Returns what runs the context's jobs, for a monitor to watch. */
  public static Backend backend(RddContext context) {
    return Backstage.get().jobs(context).backend();
  }

  /** Moves the context's later jobs to another master, and cancels those that are running. */
  public static void setMaster(RddContext context, String master) {
    ((MovableBackend) backend(context)).moveTo(master);
  }

  /** Whether Spark runs the context's tasks, so that large data should stay away from this JVM. */
  public static boolean isOnCluster(RddContext context) {
    return ((MovableBackend) backend(context)).isCluster();
  }

  /** For tests: see {@link Rehearsal}. It holds for the RDDs that are made from now on. */
  public static void rehearseCluster(RddContext context) {
    Backstage.get().rehearseCluster(context);
  }

  /** Returns where the context spills. */
  public static ScratchSpace scratch(RddContext context) {
    return Backstage.get().scratch(context);
  }

  /** Changes how many tasks the context runs at once. Running jobs go on. */
  public static void setParallelism(RddContext context, int tasks) {
    backend(context).setParallelism(tasks);
  }

  /** Keeps jobs from waiting for the long tasks of others: see {@code Backend.neverStarve}. */
  public static void neverStarve(RddContext context) {
    backend(context).neverStarve();
  }

  private static <T> Rdd<T> make(
      RddContext context, String name, Step<T> step, @Nullable Partitioner partitioner) {
    return Elements.cast(Backstage.get().derive(context, Origin.named(name), step, partitioner));
  }

  private static @Nullable Partitioner partitionerOf(Rdd<?> rdd, boolean preserved) {
    return preserved ? rdd.partitioner().orElse(null) : null;
  }

  private static List<Node<?>> nodesOf(List<? extends LazyBroadcast<?>> broadcasts) {
    List<Node<?>> nodes = new ArrayList<>(broadcasts.size());
    broadcasts.forEach(broadcast -> nodes.add(broadcast.node));
    return nodes;
  }
}
