package dev.paceline.rdd;

import dev.paceline.rdd.function.FlatMapFunction;
import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.operator.Aggregator;
import dev.paceline.rdd.internal.operator.KeyOrder;
import dev.paceline.rdd.internal.operator.Keys;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An RDD of keys and values, with the methods of Spark's {@code JavaPairRDD}.
 *
 * <p>Keys need {@code equals} and {@code hashCode}, as records have. An operation that brings equal
 * keys together shuffles each input that does not already have the result's partitioner. Unless one
 * is given, that is the largest partitioner among the inputs, or else a {@link HashPartitioner}
 * with as many partitions as the largest input.
 */
public final class PairRdd<K, V> extends Rdd<Pair<K, V>> {
  private PairRdd(Rdd<Pair<K, V>> rdd) {
    super(rdd.context, rdd.node, rdd.partitioner);
  }

  /** Views an RDD of pairs as a {@code PairRdd}. The two share their persistence and name. */
  public static <K, V> PairRdd<K, V> fromRdd(Rdd<Pair<K, V>> rdd) {
    return new PairRdd<>(rdd);
  }

  /** Returns the key of each pair, duplicates included. */
  public Rdd<K> keys() {
    return map(Pair::key);
  }

  /** Returns the value of each pair. */
  public Rdd<V> values() {
    return map(Pair::value);
  }

  /** Maps the values, and keeps the partitioner. */
  public <U> PairRdd<K, U> mapValues(Function<V, U> function) {
    return fromRdd(mapElements(pair -> Pair.of(pair.key(), function.call(pair.value())), true));
  }

  /** Maps each value to any number of values under the same key, and keeps the partitioner. */
  public <U> PairRdd<K, U> flatMapValues(FlatMapFunction<V, U> function) {
    Origin origin = Origin.ofCaller();
    return fromRdd(
        flatMapElements(
            pair -> Iterators.map(function.call(pair.value()), u -> Pair.of(pair.key(), u), origin),
            true));
  }

  /** Sends each pair to the partition of its key, unless this RDD has that partitioner already. */
  public PairRdd<K, V> partitionBy(Partitioner partitioner) {
    return ByKey.partitionBy(this, partitioner);
  }

  /**
   * Merges the values of each key with an associative function, first in each partition and then
   * across them. The function may change and return its first argument.
   */
  public PairRdd<K, V> reduceByKey(Function2<V, V, V> function) {
    return reduceByKey(defaultWith(this), function);
  }

  /** As {@link #reduceByKey(Function2)}, into {@code numPartitions} partitions by hash. */
  public PairRdd<K, V> reduceByKey(Function2<V, V, V> function, int numPartitions) {
    return reduceByKey(new HashPartitioner(numPartitions), function);
  }

  /** As {@link #reduceByKey(Function2)}, into the partitions of {@code partitioner}. */
  public PairRdd<K, V> reduceByKey(Partitioner partitioner, Function2<V, V, V> function) {
    return ByKey.<K, V, V>combine(
        this, codecs -> new Aggregator<>(codecs::isolate, function, function, false), partitioner);
  }

  /** As {@link #aggregateByKey(Object, Function2, Function2)}, with one function for both. */
  public PairRdd<K, V> foldByKey(V zero, Function2<V, V, V> function) {
    return aggregateByKey(zero, function, function);
  }

  /** As {@link #foldByKey(Object, Function2)}, into {@code numPartitions} partitions by hash. */
  public PairRdd<K, V> foldByKey(V zero, int numPartitions, Function2<V, V, V> function) {
    return aggregateByKey(zero, numPartitions, function, function);
  }

  /** As {@link #foldByKey(Object, Function2)}, into the partitions of {@code partitioner}. */
  public PairRdd<K, V> foldByKey(V zero, Partitioner partitioner, Function2<V, V, V> function) {
    return aggregateByKey(zero, partitioner, function, function);
  }

  /**
   * Folds the values of each key into copies of {@code zero} before the shuffle, and merges those
   * after it. Both functions may change and return their first argument.
   */
  public <U> PairRdd<K, U> aggregateByKey(
      U zero, Function2<U, V, U> add, Function2<U, U, U> merge) {
    return aggregateByKey(zero, defaultWith(this), add, merge);
  }

  /**
   * As {@link #aggregateByKey(Object, Function2, Function2)}, into {@code numPartitions} partitions
   * by hash.
   */
  public <U> PairRdd<K, U> aggregateByKey(
      U zero, int numPartitions, Function2<U, V, U> add, Function2<U, U, U> merge) {
    return aggregateByKey(zero, new HashPartitioner(numPartitions), add, merge);
  }

  /**
   * As {@link #aggregateByKey(Object, Function2, Function2)}, into the partitions of {@code
   * partitioner}.
   */
  public <U> PairRdd<K, U> aggregateByKey(
      U zero, Partitioner partitioner, Function2<U, V, U> add, Function2<U, U, U> merge) {
    // The caller may change its own zero before the job runs.
    U snapshot = context.codecs.isolate(zero);
    return ByKey.<K, V, U>combine(
        this,
        codecs -> {
          Supplier<U> zeros = codecs.copier(snapshot);
          return new Aggregator<>(value -> add.call(zeros.get(), value), add, merge, false);
        },
        partitioner);
  }

  /** As {@code aggregateByKey}, but a key's first value in a partition starts its combiner. */
  public <C> PairRdd<K, C> combineByKey(
      Function<V, C> create, Function2<C, V, C> add, Function2<C, C, C> merge) {
    return combineByKey(create, add, merge, defaultWith(this));
  }

  /**
   * As {@link #combineByKey(Function, Function2, Function2)}, into {@code numPartitions} partitions
   * by hash.
   */
  public <C> PairRdd<K, C> combineByKey(
      Function<V, C> create, Function2<C, V, C> add, Function2<C, C, C> merge, int numPartitions) {
    return combineByKey(create, add, merge, new HashPartitioner(numPartitions));
  }

  /**
   * As {@link #combineByKey(Function, Function2, Function2)}, into the partitions of {@code
   * partitioner}.
   */
  public <C> PairRdd<K, C> combineByKey(
      Function<V, C> create,
      Function2<C, V, C> add,
      Function2<C, C, C> merge,
      Partitioner partitioner) {
    return ByKey.<K, V, C>combine(
        this,
        codecs -> new Aggregator<>(first -> ByKey.start(first, create, codecs), add, merge, false),
        partitioner);
  }

  /**
   * Lists the values of each key, in order. It shuffles every value, and a list must fit in memory.
   */
  public PairRdd<K, Iterable<V>> groupByKey() {
    return groupByKey(defaultWith(this));
  }

  /** As {@link #groupByKey()}, into {@code numPartitions} partitions by hash. */
  public PairRdd<K, Iterable<V>> groupByKey(int numPartitions) {
    return groupByKey(new HashPartitioner(numPartitions));
  }

  /** As {@link #groupByKey()}, into the partitions of {@code partitioner}. */
  public PairRdd<K, Iterable<V>> groupByKey(Partitioner partitioner) {
    return ByKey.group(this, partitioner);
  }

  /** Lists the values that each key has in this RDD and in {@code other}. */
  public <W> PairRdd<K, Pair<Iterable<V>, Iterable<W>>> cogroup(PairRdd<K, W> other) {
    return cogroup(other, defaultWith(other));
  }

  /** As {@link #cogroup(PairRdd)}, into {@code numPartitions} partitions by hash. */
  public <W> PairRdd<K, Pair<Iterable<V>, Iterable<W>>> cogroup(
      PairRdd<K, W> other, int numPartitions) {
    return cogroup(other, new HashPartitioner(numPartitions));
  }

  /** As {@link #cogroup(PairRdd)}, into the partitions of {@code partitioner}. */
  public <W> PairRdd<K, Pair<Iterable<V>, Iterable<W>>> cogroup(
      PairRdd<K, W> other, Partitioner partitioner) {
    return ByKey.cogroup(this, other, partitioner);
  }

  /** Pairs the values of equal keys. It is quickest with the smaller RDD as {@code other}. */
  public <W> PairRdd<K, Pair<V, W>> join(PairRdd<K, W> other) {
    return join(other, defaultWith(other));
  }

  /** As {@link #join(PairRdd)}, into {@code numPartitions} partitions by hash. */
  public <W> PairRdd<K, Pair<V, W>> join(PairRdd<K, W> other, int numPartitions) {
    return join(other, new HashPartitioner(numPartitions));
  }

  /** As {@link #join(PairRdd)}, into the partitions of {@code partitioner}. */
  public <W> PairRdd<K, Pair<V, W>> join(PairRdd<K, W> other, Partitioner partitioner) {
    return ByKey.join(this, other, partitioner, ByKey.inner());
  }

  /**
   * As {@link #join(PairRdd)}, but keeps the pairs of this RDD that have no match. The optional is
   * empty for those, and for a match whose value is null.
   */
  public <W> PairRdd<K, Pair<V, Optional<W>>> leftOuterJoin(PairRdd<K, W> other) {
    return leftOuterJoin(other, defaultWith(other));
  }

  /** As {@link #leftOuterJoin(PairRdd)}, into {@code numPartitions} partitions by hash. */
  public <W> PairRdd<K, Pair<V, Optional<W>>> leftOuterJoin(
      PairRdd<K, W> other, int numPartitions) {
    return leftOuterJoin(other, new HashPartitioner(numPartitions));
  }

  /** As {@link #leftOuterJoin(PairRdd)}, into the partitions of {@code partitioner}. */
  public <W> PairRdd<K, Pair<V, Optional<W>>> leftOuterJoin(
      PairRdd<K, W> other, Partitioner partitioner) {
    return ByKey.join(this, other, partitioner, ByKey.leftOuter());
  }

  /** As {@link #leftOuterJoin(PairRdd)}, but keeps the unmatched pairs of {@code other}. */
  public <W> PairRdd<K, Pair<Optional<V>, W>> rightOuterJoin(PairRdd<K, W> other) {
    return rightOuterJoin(other, defaultWith(other));
  }

  /** As {@link #rightOuterJoin(PairRdd)}, into {@code numPartitions} partitions by hash. */
  public <W> PairRdd<K, Pair<Optional<V>, W>> rightOuterJoin(
      PairRdd<K, W> other, int numPartitions) {
    return rightOuterJoin(other, new HashPartitioner(numPartitions));
  }

  /** As {@link #rightOuterJoin(PairRdd)}, into the partitions of {@code partitioner}. */
  public <W> PairRdd<K, Pair<Optional<V>, W>> rightOuterJoin(
      PairRdd<K, W> other, Partitioner partitioner) {
    return ByKey.join(this, other, partitioner, ByKey.rightOuter());
  }

  /** As {@link #leftOuterJoin(PairRdd)}, but keeps the unmatched pairs of both RDDs. */
  public <W> PairRdd<K, Pair<Optional<V>, Optional<W>>> fullOuterJoin(PairRdd<K, W> other) {
    return fullOuterJoin(other, defaultWith(other));
  }

  /** As {@link #fullOuterJoin(PairRdd)}, into {@code numPartitions} partitions by hash. */
  public <W> PairRdd<K, Pair<Optional<V>, Optional<W>>> fullOuterJoin(
      PairRdd<K, W> other, int numPartitions) {
    return fullOuterJoin(other, new HashPartitioner(numPartitions));
  }

  /** As {@link #fullOuterJoin(PairRdd)}, into the partitions of {@code partitioner}. */
  public <W> PairRdd<K, Pair<Optional<V>, Optional<W>>> fullOuterJoin(
      PairRdd<K, W> other, Partitioner partitioner) {
    return ByKey.join(this, other, partitioner, ByKey.fullOuter());
  }

  /** Keeps the pairs whose keys are not in {@code other}. */
  public <W> PairRdd<K, V> subtractByKey(PairRdd<K, W> other) {
    return subtractByKey(other, defaultWith(this));
  }

  /** As {@link #subtractByKey(PairRdd)}, into {@code numPartitions} partitions by hash. */
  public <W> PairRdd<K, V> subtractByKey(PairRdd<K, W> other, int numPartitions) {
    return subtractByKey(other, new HashPartitioner(numPartitions));
  }

  /** As {@link #subtractByKey(PairRdd)}, into the partitions of {@code partitioner}. */
  public <W> PairRdd<K, V> subtractByKey(PairRdd<K, W> other, Partitioner partitioner) {
    return ByKey.subtract(this, other, partitioner);
  }

  /**
   * Sorts by {@link Comparable} keys across all partitions. Equal keys keep their order. This runs
   * a job at once, to sample the keys for a {@link RangePartitioner}.
   */
  public PairRdd<K, V> sortByKey() {
    return sortByKey(true);
  }

  /** As {@link #sortByKey()}, in either direction. */
  public PairRdd<K, V> sortByKey(boolean ascending) {
    return sortByKey(Keys.naturalOrder(), ascending);
  }

  /**
   * As {@link #sortByKey()}, in either direction and into at most {@code numPartitions} partitions.
   */
  public PairRdd<K, V> sortByKey(boolean ascending, int numPartitions) {
    return sortByKey(Keys.naturalOrder(), ascending, numPartitions);
  }

  /** As {@link #sortByKey()}, in the given order. */
  public PairRdd<K, V> sortByKey(Comparator<? super K> order) {
    return sortByKey(order, true);
  }

  /** As {@link #sortByKey()}, in the given order or its reverse. */
  public PairRdd<K, V> sortByKey(Comparator<? super K> order, boolean ascending) {
    return sortByKey(order, ascending, Math.max(1, getNumPartitions()));
  }

  /** As {@link #sortByKey(Comparator, boolean)}, into at most {@code numPartitions} partitions. */
  public PairRdd<K, V> sortByKey(
      Comparator<? super K> order, boolean ascending, int numPartitions) {
    Partitioner ranges = new RangePartitioner<>(numPartitions, this, order, ascending);
    return ByKey.sortWithin(this, ranges, new KeyOrder<>(order, ascending));
  }

  /** As {@link #partitionBy}, and sorts each partition by its {@link Comparable} keys. */
  public PairRdd<K, V> repartitionAndSortWithinPartitions(Partitioner partitioner) {
    return repartitionAndSortWithinPartitions(partitioner, Keys.naturalOrder());
  }

  /** As {@link #partitionBy}, and sorts each partition by its keys in the given order. */
  public PairRdd<K, V> repartitionAndSortWithinPartitions(
      Partitioner partitioner, Comparator<? super K> order) {
    return ByKey.sortWithin(this, partitioner, new KeyOrder<>(order, true));
  }

  /** Returns the values of a key. If the partitioner is known, it computes only one partition. */
  public List<V> lookup(K key) {
    Rdd<V> values = filter(pair -> Objects.equals(pair.key(), key)).values();
    if (partitioner == null) {
      return values.collect();
    }
    int partition = Objects.checkIndex(partitioner.getPartition(key), getNumPartitions());
    return values.collectPartition(actionOrigin(), partition);
  }

  /** Runs a job that counts the pairs of each key. The map must fit in memory. */
  public Map<K, Long> countByKey() {
    return mapValues(value -> 1L).reduceByKey(Long::sum).collectAsMap();
  }

  /** Returns the pairs in order, as a map. Of several values for a key, the last stays. */
  public Map<K, V> collectAsMap() {
    Map<K, V> map = new LinkedHashMap<>();
    collect().forEach(pair -> map.put(pair.key(), pair.value()));
    return map;
  }

  private Partitioner defaultWith(Rdd<?> other) {
    return Partitions.defaultPartitioner(this, other);
  }

  // The rest only narrow the result of an inherited method, so that a chain stays a PairRdd.

  @Override
  public PairRdd<K, V> setName(String name) {
    super.setName(name);
    return this;
  }

  @Override
  public PairRdd<K, V> persist(StorageLevel level) {
    super.persist(level);
    return this;
  }

  @Override
  public PairRdd<K, V> cache() {
    super.cache();
    return this;
  }

  @Override
  public PairRdd<K, V> unpersist() {
    super.unpersist();
    return this;
  }

  @Override
  public PairRdd<K, V> unpersist(boolean blocking) {
    return unpersist();
  }

  @Override
  public PairRdd<K, V> filter(Function<Pair<K, V>, Boolean> predicate) {
    return fromRdd(super.filter(predicate));
  }

  @Override
  public PairRdd<K, V> union(Rdd<Pair<K, V>> other) {
    return fromRdd(super.union(other));
  }

  @Override
  public PairRdd<K, V> distinct() {
    return fromRdd(super.distinct());
  }

  @Override
  public PairRdd<K, V> sample(boolean withReplacement, double fraction, long seed) {
    return fromRdd(super.sample(withReplacement, fraction, seed));
  }

  @Override
  public PairRdd<K, V> coalesce(int numPartitions) {
    return fromRdd(super.coalesce(numPartitions));
  }

  @Override
  public PairRdd<K, V> repartition(int numPartitions) {
    return fromRdd(super.repartition(numPartitions));
  }

  @Override
  public PairRdd<K, V> sample(boolean withReplacement, double fraction) {
    return fromRdd(super.sample(withReplacement, fraction));
  }

  @Override
  public PairRdd<K, V> distinct(int numPartitions) {
    return fromRdd(super.distinct(numPartitions));
  }

  @Override
  public PairRdd<K, V> coalesce(int numPartitions, boolean shuffle) {
    return fromRdd(super.coalesce(numPartitions, shuffle));
  }

  @Override
  public PairRdd<K, V> intersection(Rdd<Pair<K, V>> other) {
    return fromRdd(super.intersection(other));
  }

  @Override
  public PairRdd<K, V> subtract(Rdd<Pair<K, V>> other) {
    return fromRdd(super.subtract(other));
  }

  @Override
  public PairRdd<K, V> subtract(Rdd<Pair<K, V>> other, int numPartitions) {
    return fromRdd(super.subtract(other, numPartitions));
  }

  @Override
  public PairRdd<K, V> subtract(Rdd<Pair<K, V>> other, Partitioner partitioner) {
    return fromRdd(super.subtract(other, partitioner));
  }
}
