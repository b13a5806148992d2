package dev.paceline.rdd;

import dev.paceline.rdd.function.DoubleFunction;
import dev.paceline.rdd.function.FlatMapFunction;
import dev.paceline.rdd.function.FlatMapFunction2;
import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.operator.Sampling;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable collection in partitions, any of which can be recomputed from its lineage.
 *
 * <p>Transformations are lazy: they describe a new RDD, and only an action computes it. Methods
 * have the names and meanings of Spark's {@code JavaRDD}. Functions run on several threads at once
 * and may run again for the same element, so they should not change what they capture or are given.
 * Thread-safe.
 */
public sealed class Rdd<T> extends RddActions<T> permits PairRdd, DoubleRdd {
  Rdd(RddContext context, Node<T> node, @Nullable Partitioner partitioner) {
    super(context, node, partitioner);
  }

  /** Sets the name that metrics and {@link #toDebugString} show. */
  public Rdd<T> setName(String name) {
    node.setName(name);
    return this;
  }

  /** Keeps the partitions once they are computed. To change the level, unpersist first. */
  public Rdd<T> persist(StorageLevel level) {
    StorageLevel current = getStorageLevel();
    if (current != StorageLevel.NONE && current != level) {
      throw new UnsupportedOperationException(
          "Cannot change the storage level from %s to %s. Call unpersist first."
              .formatted(current, level));
    }
    node.setStorage(level.storage);
    return this;
  }

  /** Persists at {@link StorageLevel#MEMORY_ONLY}. */
  public Rdd<T> cache() {
    return persist(StorageLevel.MEMORY_ONLY);
  }

  /** Frees the stored partitions, and stores no more. */
  public Rdd<T> unpersist() {
    node.setStorage(null);
    context.jobs().backend().unpersist(node);
    return this;
  }

  /** As {@link #unpersist()}, which always blocks. */
  public Rdd<T> unpersist(boolean blocking) {
    return unpersist();
  }

  /** Applies a function to each element. The partitioner is lost. */
  public <U> Rdd<U> map(Function<T, U> function) {
    return mapElements(function, false);
  }

  /** As {@link #map}, for a function that gives pairs. */
  public <K, V> PairRdd<K, V> mapToPair(Function<T, Pair<K, V>> function) {
    return PairRdd.fromRdd(map(function));
  }

  /** As {@link #map}, for a function that gives numbers. */
  public DoubleRdd mapToDouble(DoubleFunction<T> function) {
    return new DoubleRdd(map(function::call));
  }

  /** Pairs each element, as the value, with the key that a function gives for it. */
  public <K> PairRdd<K, T> keyBy(Function<T, K> key) {
    return mapToPair(element -> Pair.of(key.call(element), element));
  }

  /** Replaces each element by any number of others. */
  public <U> Rdd<U> flatMap(FlatMapFunction<T, U> function) {
    return flatMapElements(function, false);
  }

  /** As {@link #flatMap}, for a function that gives pairs. */
  public <K, V> PairRdd<K, V> flatMapToPair(FlatMapFunction<T, Pair<K, V>> function) {
    return PairRdd.fromRdd(flatMap(function));
  }

  /** Keeps the elements that pass, and the partitioner. */
  public Rdd<T> filter(Function<T, Boolean> predicate) {
    Origin origin = Origin.ofCaller();
    return pipe(origin, true, (task, index, input) -> Iterators.filter(input, predicate, origin));
  }

  /** Maps whole partitions. The partitioner is lost. */
  public <U> Rdd<U> mapPartitions(FlatMapFunction<Iterator<T>, U> function) {
    return mapPartitions(function, false);
  }

  /** Maps whole partitions. Preserve the partitioning only if the keys stay as they are. */
  public <U> Rdd<U> mapPartitions(
      FlatMapFunction<Iterator<T>, U> function, boolean preservesPartitioning) {
    return mapPartitionsWithIndex((index, input) -> function.call(input), preservesPartitioning);
  }

  /** As {@link #mapPartitions(FlatMapFunction)}, for a function that gives pairs. */
  public <K, V> PairRdd<K, V> mapPartitionsToPair(
      FlatMapFunction<Iterator<T>, Pair<K, V>> function) {
    return mapPartitionsToPair(function, false);
  }

  /** As {@link #mapPartitions(FlatMapFunction, boolean)}, for a function that gives pairs. */
  public <K, V> PairRdd<K, V> mapPartitionsToPair(
      FlatMapFunction<Iterator<T>, Pair<K, V>> function, boolean preservesPartitioning) {
    return PairRdd.fromRdd(mapPartitions(function, preservesPartitioning));
  }

  /** As {@link #mapPartitions(FlatMapFunction)}, and tells the function the partition's number. */
  public <U> Rdd<U> mapPartitionsWithIndex(Function2<Integer, Iterator<T>, Iterator<U>> function) {
    return mapPartitionsWithIndex(function, false);
  }

  /**
   * As {@link #mapPartitions(FlatMapFunction, boolean)}, and tells the function the partition's
   * number.
   */
  public <U> Rdd<U> mapPartitionsWithIndex(
      Function2<Integer, Iterator<T>, Iterator<U>> function, boolean preservesPartitioning) {
    Origin origin = Origin.ofCaller();
    return pipe(
        origin,
        preservesPartitioning,
        (task, index, input) -> Iterators.guarded(function.call(index, input), task, origin));
  }

  /** Turns each partition into one list. */
  public Rdd<List<T>> glom() {
    return mapPartitions(input -> List.of(Iterators.toList(input)).iterator());
  }

  /** As {@link #sample(boolean, double, long)}, with a seed that is drawn now. */
  public Rdd<T> sample(boolean withReplacement, double fraction) {
    return sample(withReplacement, fraction, ThreadLocalRandom.current().nextLong());
  }

  /**
   * Takes each element with probability {@code fraction} or, with replacement, that many times on
   * average. The same seed gives the same sample.
   */
  public Rdd<T> sample(boolean withReplacement, double fraction, long seed) {
    if (!(fraction >= 0 && fraction <= (withReplacement ? Integer.MAX_VALUE : 1))) {
      throw new IllegalArgumentException(
          "The fraction must be from 0 to 1, or above 1 with replacement, but is " + fraction);
    }
    Origin origin = Origin.ofCaller();
    return pipe(
        origin,
        true,
        (task, index, input) -> {
          SplittableRandom random = Sampling.randomFor(seed, index);
          return withReplacement
              ? Iterators.flatMap(
                  input,
                  element ->
                      Collections.nCopies(Sampling.poisson(fraction, random), element).iterator(),
                  origin)
              : Iterators.filter(input, element -> random.nextDouble() < fraction, origin);
        });
  }

  /** Returns the elements of both, duplicates included. */
  public Rdd<T> union(Rdd<T> other) {
    return Partitions.union(context, List.of(this, other));
  }

  /** Returns each element once, after a shuffle. */
  public Rdd<T> distinct() {
    return distinct(Math.max(1, getNumPartitions()));
  }

  /** As {@link #distinct()}, into {@code numPartitions} partitions by hash. */
  public Rdd<T> distinct(int numPartitions) {
    return ByKey.distinctKeys(asKeys(), new HashPartitioner(numPartitions)).keys();
  }

  /** Returns the elements that are in both, once each. */
  public Rdd<T> intersection(Rdd<T> other) {
    PairRdd<T, Boolean> mine = asKeys();
    PairRdd<T, Boolean> theirs = other.asKeys();
    Partitioner shared = Partitions.defaultPartitioner(mine, theirs);
    return ByKey.distinctKeys(mine, shared).join(ByKey.distinctKeys(theirs, shared)).keys();
  }

  /** Returns the elements that are not in {@code other}, duplicates included. */
  public Rdd<T> subtract(Rdd<T> other) {
    return subtract(other, Math.max(1, getNumPartitions()));
  }

  /** As {@link #subtract(Rdd)}, into {@code numPartitions} partitions by hash. */
  public Rdd<T> subtract(Rdd<T> other, int numPartitions) {
    return subtract(other, new HashPartitioner(numPartitions));
  }

  /** As {@link #subtract(Rdd)}, into the partitions that {@code partitioner} gives the elements. */
  public Rdd<T> subtract(Rdd<T> other, Partitioner partitioner) {
    return asKeys().subtractByKey(other.asKeys(), partitioner).keys();
  }

  /** Returns every pair of an element of this RDD and one of {@code other}. */
  public <U> PairRdd<T, U> cartesian(Rdd<U> other) {
    return PairRdd.fromRdd(Partitions.cartesian(this, other));
  }

  /** Pairs elements by position. Both RDDs need as many partitions, and elements in each. */
  public <U> PairRdd<T, U> zip(Rdd<U> other) {
    return PairRdd.fromRdd(zipPartitions(other, Partitions::zip));
  }

  /** Maps the like-numbered partitions of two RDDs, which need equally many. */
  public <U, R> Rdd<R> zipPartitions(
      Rdd<U> other, FlatMapFunction2<Iterator<T>, Iterator<U>, R> function) {
    Origin origin = Origin.ofCaller();
    return zipWith(
        other,
        origin,
        null,
        (task, left, right) -> Iterators.guarded(function.call(left, right), task, origin));
  }

  /** Numbers the elements from 0. With several partitions, this runs a job to count them. */
  public PairRdd<T, Long> zipWithIndex() {
    long[] starts = new long[getNumPartitions()];
    if (starts.length > 1) {
      List<Long> counts = survey((task, elements) -> Iterators.count(elements));
      for (int i = 1; i < starts.length; i++) {
        starts[i] = starts[i - 1] + counts.get(i - 1);
      }
    }
    return PairRdd.fromRdd(Partitions.number(this, starts, 1));
  }

  /** Gives each element a number of its own, with gaps but without a job. */
  public PairRdd<T, Long> zipWithUniqueId() {
    int count = getNumPartitions();
    return PairRdd.fromRdd(Partitions.number(this, LongStream.range(0, count).toArray(), count));
  }

  /** Lists the elements that have the same key, as {@link PairRdd#groupByKey()} does. */
  public <K> PairRdd<K, Iterable<T>> groupBy(Function<T, K> key) {
    return keyBy(key).groupByKey();
  }

  /** As {@link #groupBy(Function)}, into {@code numPartitions} partitions by hash. */
  public <K> PairRdd<K, Iterable<T>> groupBy(Function<T, K> key, int numPartitions) {
    return keyBy(key).groupByKey(numPartitions);
  }

  /** Sorts by a {@link Comparable} key, as {@link PairRdd#sortByKey()} does. */
  public <K> Rdd<T> sortBy(Function<T, K> key, boolean ascending, int numPartitions) {
    return keyBy(key).sortByKey(ascending, numPartitions).values();
  }

  /** Merges neighbouring partitions until there are at most this many, without a shuffle. */
  public Rdd<T> coalesce(int numPartitions) {
    return coalesce(numPartitions, false);
  }

  /** As {@link #repartition} with a shuffle, and as {@link #coalesce(int)} without. */
  public Rdd<T> coalesce(int numPartitions, boolean shuffle) {
    return shuffle
        ? Partitions.repartition(this, numPartitions)
        : Partitions.coalesce(this, numPartitions);
  }

  /** Shuffles the elements evenly into exactly this many partitions. */
  public Rdd<T> repartition(int numPartitions) {
    return coalesce(numPartitions, true);
  }

  final <U> Rdd<U> mapElements(Function<T, U> function, boolean preservesPartitioning) {
    Origin origin = Origin.ofCaller();
    return pipe(
        origin,
        preservesPartitioning,
        (task, index, input) -> Iterators.map(input, function, origin));
  }

  final <U> Rdd<U> flatMapElements(FlatMapFunction<T, U> function, boolean preservesPartitioning) {
    Origin origin = Origin.ofCaller();
    return pipe(
        origin,
        preservesPartitioning,
        (task, index, input) ->
            Iterators.flatMap(
                input, element -> Iterators.guarded(function.call(element), task, origin), origin));
  }

  private PairRdd<T, Boolean> asKeys() {
    return mapToPair(element -> Pair.of(element, true));
  }
}
