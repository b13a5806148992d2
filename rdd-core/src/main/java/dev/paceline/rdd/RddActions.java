package dev.paceline.rdd;

import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.function.VoidFunction;
import dev.paceline.rdd.internal.file.ObjectFiles;
import dev.paceline.rdd.internal.file.PartFiles;
import dev.paceline.rdd.internal.file.TextFiles;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.operator.DistinctCounter;
import dev.paceline.rdd.internal.operator.KeyOrder;
import dev.paceline.rdd.internal.operator.Keys;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.JobFailedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The operations that run a job. Each throws {@link JobFailedException} if a task fails for good,
 * and {@link JobCancelledException} if the job is cancelled or the calling thread interrupted.
 */
abstract class RddActions<T> extends RddLike<T> {
  /**
   * How many times more partitions {@link #take(int)} tries next than it has tried so far, at most.
   */
  private static final int TAKE_SCALE_UP = 4;

  RddActions(RddContext context, Node<T> node, @Nullable Partitioner partitioner) {
    super(context, node, partitioner);
  }

  /** Returns all elements, in partition order. */
  public List<T> collect() {
    return collect(actionOrigin());
  }

  private List<T> collect(Origin origin) {
    return flatten(run(origin, (task, elements) -> Iterators.toList(elements)));
  }

  /** Returns the elements in order, running a job for each partition only when it is reached. */
  public Iterator<T> toLocalIterator() {
    Origin origin = actionOrigin();
    return Iterators.flatMap(
        IntStream.range(0, getNumPartitions()).iterator(),
        partition -> collectPartition(origin, partition).iterator(),
        origin);
  }

  final List<T> collectPartition(Origin origin, int partition) {
    return run(origin, new int[] {partition}, (task, elements) -> Iterators.toList(elements))
        .get(0);
  }

  /** Returns the number of elements. */
  public long count() {
    return count(actionOrigin());
  }

  private long count(Origin origin) {
    return run(origin, (task, elements) -> Iterators.count(elements)).stream()
        .reduce(0L, Long::sum);
  }

  /** Returns whether there is no element, computing partitions only until it finds one. */
  public boolean isEmpty() {
    return take(1).isEmpty();
  }

  /**
   * Returns the first element, or throws {@link UnsupportedOperationException} if there is none.
   */
  public T first() {
    return onlyOf(take(1), "first");
  }

  /** Returns the first {@code count} elements, computing no more partitions than seem needed. */
  public List<T> take(int count) {
    return take(actionOrigin(), count);
  }

  private List<T> take(Origin origin, int count) {
    List<T> taken = new ArrayList<>();
    for (int done = 0; taken.size() < count && done < getNumPartitions(); ) {
      int missing = count - taken.size();
      double estimate = Math.ceil((double) missing * done / taken.size());
      int more = done == 0 ? 1 : (int) Math.min(estimate, (double) TAKE_SCALE_UP * done);
      int[] partitions = IntStream.range(done, Math.min(getNumPartitions(), done + more)).toArray();
      List<T> found = flatten(run(origin, partitions, (task, input) -> firstOf(input, missing)));
      taken.addAll(firstOf(found.iterator(), missing));
      done += partitions.length;
    }
    return taken;
  }

  /** Returns the {@code count} smallest elements, smallest first. */
  public List<T> takeOrdered(int count) {
    return takeOrdered(count, Keys.naturalOrder());
  }

  /** As {@link #takeOrdered(int)}, in the given order. */
  public List<T> takeOrdered(int count, Comparator<? super T> order) {
    return smallest(count, new KeyOrder<>(order, true));
  }

  /** Returns the {@code count} largest elements, largest first. */
  public List<T> top(int count) {
    return top(count, Keys.naturalOrder());
  }

  /** As {@link #top(int)}, in the given order. */
  public List<T> top(int count, Comparator<? super T> order) {
    return smallest(count, new KeyOrder<>(order, false));
  }

  private List<T> smallest(int count, KeyOrder<T> order) {
    if (count <= 0) {
      return new ArrayList<>();
    }
    List<List<T>> best = run(actionOrigin(), (task, elements) -> order.smallest(elements, count));
    return order.smallest(flatten(best).iterator(), count);
  }

  /**
   * Returns the least element, or throws {@link UnsupportedOperationException} if there is none.
   */
  public T min(Comparator<? super T> order) {
    return onlyOf(takeOrdered(1, order), "min");
  }

  /**
   * Returns the greatest element, or throws {@link UnsupportedOperationException} if there is none.
   */
  public T max(Comparator<? super T> order) {
    return onlyOf(top(1, order), "max");
  }

  /**
   * Merges all elements with an associative function, which may change and return its first
   * argument. Throws {@link UnsupportedOperationException} if there are none.
   */
  public T reduce(Function2<T, T, T> function) {
    Origin origin = actionOrigin();
    List<T> partial =
        flatten(
            run(
                origin,
                (task, elements) ->
                    elements.hasNext()
                        ? Collections.singletonList(
                            Iterators.fold(
                                elements, task.codecs().isolate(elements.next()), function, origin))
                        : List.<T>of()));
    T first = onlyOf(partial, "reduce");
    return Iterators.fold(partial.listIterator(1), first, function, origin);
  }

  /** As {@link #aggregate}, with one function for both purposes. */
  public T fold(T zero, Function2<T, T, T> function) {
    return aggregate(zero, function, function);
  }

  /**
   * Folds each partition into a copy of {@code zero}, and then the results into another. Both
   * functions may change and return their first argument.
   */
  public <U> U aggregate(U zero, Function2<U, T, U> add, Function2<U, U, U> merge) {
    Origin origin = actionOrigin();
    List<U> partial =
        run(
            origin,
            (task, input) -> Iterators.fold(input, task.codecs().isolate(zero), add, origin));
    return Iterators.fold(partial.iterator(), context.codecs.isolate(zero), merge, origin);
  }

  /** Counts how often each element occurs. The map must fit in memory. */
  public Map<T, Long> countByValue() {
    Origin origin = Origin.ofCaller();
    Rdd<Pair<T, Long>> ones =
        pipe(
            origin,
            false,
            (task, index, input) -> Iterators.map(input, e -> Pair.of(e, 1L), origin));
    return PairRdd.fromRdd(ones).reduceByKey(Long::sum).collectAsMap();
  }

  /** Estimates the number of distinct elements, with the given relative standard deviation. */
  public long countApproxDistinct(double relativeSd) {
    DistinctCounter all = new DistinctCounter(relativeSd);
    run(
            actionOrigin(),
            (task, elements) -> {
              DistinctCounter counter = new DistinctCounter(relativeSd);
              elements.forEachRemaining(counter::add);
              return counter;
            })
        .forEach(all::merge);
    return all.estimate();
  }

  /**
   * Calls {@code function} for each element, on several threads, and again if a task is retried.
   */
  public void foreach(VoidFunction<T> function) {
    foreachPartition(actionOrigin(), eachOf(function));
  }

  /** As {@link #foreach}, but calls {@code function} once with each partition. */
  public void foreachPartition(VoidFunction<Iterator<T>> function) {
    foreachPartition(actionOrigin(), function);
  }

  private @Nullable Void foreachPartition(Origin origin, VoidFunction<Iterator<T>> function) {
    run(
        origin,
        (task, elements) -> {
          function.call(elements);
          return true;
        });
    return null;
  }

  /**
   * Writes a folder with a file for each partition and a line for each element. The folder must not
   * exist, and appears only once it is complete.
   */
  public void saveAsTextFile(String path) {
    Origin origin = actionOrigin();
    PartFiles.<T>save(path, TextFiles::write, action -> run(origin, action));
  }

  /** As {@link #saveAsTextFile}, but serialized, for {@link RddContext#objectFile} to read. */
  public void saveAsObjectFile(String path) {
    Origin origin = actionOrigin();
    PartFiles.<T>save(path, ObjectFiles::write, action -> run(origin, action));
  }

  /** Starts {@link #collect()}. Cancelling the future cancels the job, as for all such methods. */
  public CompletableFuture<List<T>> collectAsync() {
    Origin origin = actionOrigin();
    return JobRunner.async(() -> collect(origin));
  }

  /** Starts {@link #count()}. */
  public CompletableFuture<Long> countAsync() {
    Origin origin = actionOrigin();
    return JobRunner.async(() -> count(origin));
  }

  /** Starts {@link #take(int)}. */
  public CompletableFuture<List<T>> takeAsync(int count) {
    Origin origin = actionOrigin();
    return JobRunner.async(() -> take(origin, count));
  }

  /** Starts {@link #foreach}. */
  public CompletableFuture<Void> foreachAsync(VoidFunction<T> function) {
    return foreachPartitionAsync(eachOf(function));
  }

  /** Starts {@link #foreachPartition(VoidFunction)}. */
  public CompletableFuture<Void> foreachPartitionAsync(VoidFunction<Iterator<T>> function) {
    Origin origin = actionOrigin();
    return JobRunner.async(() -> foreachPartition(origin, function));
  }

  private static <T> VoidFunction<Iterator<T>> eachOf(VoidFunction<T> function) {
    return elements -> {
      while (elements.hasNext()) {
        function.call(elements.next());
      }
    };
  }

  private static <T> List<T> firstOf(Iterator<T> elements, int count) {
    List<T> first = new ArrayList<>();
    while (first.size() < count && elements.hasNext()) {
      first.add(elements.next());
    }
    return first;
  }

  private static <T> T onlyOf(List<T> found, String action) {
    if (found.isEmpty()) {
      throw new UnsupportedOperationException(action + " needs an element, but the RDD is empty");
    }
    return found.get(0);
  }

  private static <T> List<T> flatten(List<List<T>> parts) {
    List<T> all = new ArrayList<>(parts.stream().mapToInt(List::size).sum());
    parts.forEach(all::addAll);
    return all;
  }
}
