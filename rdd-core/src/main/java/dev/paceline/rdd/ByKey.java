package dev.paceline.rdd;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.operator.Aggregator;
import dev.paceline.rdd.internal.operator.Combine;
import dev.paceline.rdd.internal.operator.HashJoin;
import dev.paceline.rdd.internal.operator.KeyOrder;
import dev.paceline.rdd.internal.operator.Sorter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Builds the by-key operations from a shuffle, where one is needed, and a step in each partition.
 */
final class ByKey {
  /** A value of one of the inputs of a cogroup. */
  private record Tagged(boolean left, @Nullable Object value) implements Serializable {}

  private ByKey() {}

  static <K, V> PairRdd<K, V> partitionBy(PairRdd<K, V> rdd, Partitioner partitioner) {
    if (partitioner.equals(rdd.partitioner)) {
      return rdd;
    }
    int count = Partitions.requirePositive(partitioner.numPartitions());
    Step<Pair<K, V>> shuffle =
        new Step.Shuffle<Pair<K, V>, Pair<K, V>>(
            rdd.node, count, pair -> partitioner.getPartition(pair.key()), pair -> pair, null);
    return PairRdd.fromRdd(rdd.context.derive(Origin.ofCaller(), shuffle, partitioner));
  }

  /** Combines in each input partition, shuffles the combiners, and merges them. */
  static <K, V, C> PairRdd<K, C> combine(
      PairRdd<K, V> rdd, Aggregator.Factory<V, C> factory, Partitioner partitioner) {
    if (partitioner.equals(rdd.partitioner)) {
      return combineInPlace(rdd, factory);
    }
    Origin origin = Origin.ofCaller();
    Rdd<Pair<K, C>> partial =
        rdd.pipe(
            origin,
            false,
            (task, partition, pairs) ->
                new Combine<K, V, C, Pair<K, C>>(
                        factory.create(task.codecs()), Pair::of, task, origin)
                    .partially(pairs));
    return combineInPlace(
        partitionBy(PairRdd.fromRdd(partial), partitioner),
        codecs -> factory.create(codecs).ofCombiners());
  }

  private static <K, V, C> PairRdd<K, C> combineInPlace(
      PairRdd<K, V> rdd, Aggregator.Factory<V, C> factory) {
    Origin origin = Origin.ofCaller();
    return PairRdd.fromRdd(
        rdd.pipe(
            origin,
            true,
            (task, partition, pairs) ->
                new Combine<K, V, C, Pair<K, C>>(
                        factory.create(task.codecs()), Pair::of, task, origin)
                    .fully(pairs)));
  }

  /** Makes a combiner, copied if it is the value itself: merging must not change a cached input. */
  @SuppressWarnings("ReferenceEquality")
  static <V, C> C start(V first, Function<V, C> create, Codecs codecs) throws Exception {
    C combiner = create.call(first);
    return combiner == first ? codecs.isolate(combiner) : combiner;
  }

  /** Shuffles first: lists of values are no smaller than the values. */
  static <K, V> PairRdd<K, Iterable<V>> group(PairRdd<K, V> rdd, Partitioner partitioner) {
    return Elements.cast(combineInPlace(partitionBy(rdd, partitioner), codecs -> intoLists()));
  }

  private static <V> Aggregator<V, List<V>> intoLists() {
    return new Aggregator<>(
        value -> append(new ArrayList<>(2), value), ByKey::append, ByKey::appendAll, true);
  }

  static <V> List<V> append(List<V> list, V value) {
    list.add(value);
    return list;
  }

  static <V> List<V> appendAll(List<V> list, List<V> more) {
    list.addAll(more);
    return list;
  }

  static <K, V, W> PairRdd<K, Pair<Iterable<V>, Iterable<W>>> cogroup(
      PairRdd<K, V> left, PairRdd<K, W> right, Partitioner partitioner) {
    Origin origin = Origin.ofCaller();
    return zip(
        left,
        right,
        partitioner,
        origin,
        (task, lefts, rights) ->
            new Combine<K, Tagged, List<Tagged>, Pair<K, Pair<Iterable<V>, Iterable<W>>>>(
                    intoLists(), (key, values) -> Pair.of(key, untag(values)), task, origin)
                .fully(
                    Iterators.concat(
                        tag(lefts, true, origin), tag(rights, false, origin), origin)));
  }

  private static <K, V> Iterator<Pair<K, Tagged>> tag(
      Iterator<Pair<K, V>> pairs, boolean left, Origin origin) {
    return Iterators.map(
        pairs, pair -> Pair.of(pair.key(), new Tagged(left, pair.value())), origin);
  }

  private static <V, W> Pair<Iterable<V>, Iterable<W>> untag(List<Tagged> values) {
    List<V> lefts = new ArrayList<>();
    List<W> rights = new ArrayList<>();
    for (Tagged tagged : values) {
      if (tagged.left) {
        lefts.add(Elements.cast(tagged.value));
      } else {
        rights.add(Elements.cast(tagged.value));
      }
    }
    return Pair.of(lefts, rights);
  }

  static <K, V, W, R> PairRdd<K, R> join(
      PairRdd<K, V> left,
      PairRdd<K, W> right,
      Partitioner partitioner,
      HashJoin<K, V, W, Pair<K, R>> join) {
    Origin origin = Origin.ofCaller();
    return zip(
        left,
        right,
        partitioner,
        origin,
        (task, lefts, rights) -> join.join(lefts, rights, task, origin));
  }

  static <K, V, W> HashJoin<K, V, W, Pair<K, Pair<V, W>>> inner() {
    return new HashJoin<>(false, false, (k, v, w) -> Pair.of(k, Pair.of(v, w)));
  }

  static <K, V, W> HashJoin<K, V, W, Pair<K, Pair<V, Optional<W>>>> leftOuter() {
    return new HashJoin<>(true, false, (k, v, w) -> Pair.of(k, Pair.of(v, Optional.ofNullable(w))));
  }

  static <K, V, W> HashJoin<K, V, W, Pair<K, Pair<Optional<V>, W>>> rightOuter() {
    return new HashJoin<>(false, true, (k, v, w) -> Pair.of(k, Pair.of(Optional.ofNullable(v), w)));
  }

  static <K, V, W> HashJoin<K, V, W, Pair<K, Pair<Optional<V>, Optional<W>>>> fullOuter() {
    return new HashJoin<>(
        true,
        true,
        (k, v, w) -> Pair.of(k, Pair.of(Optional.ofNullable(v), Optional.ofNullable(w))));
  }

  private static <K, V, W, R> PairRdd<K, R> zip(
      PairRdd<K, V> left,
      PairRdd<K, W> right,
      Partitioner partitioner,
      Origin origin,
      RddLike.Zipper<Pair<K, V>, Pair<K, W>, Pair<K, R>> body) {
    return PairRdd.fromRdd(
        partitionBy(left, partitioner)
            .zipWith(partitionBy(right, partitioner), origin, partitioner, body));
  }

  /** Keeps one pair for each key. Keying by element, this is {@code distinct}. */
  static <K> PairRdd<K, Boolean> distinctKeys(PairRdd<K, ?> rdd, Partitioner partitioner) {
    return rdd.mapValues(value -> true).reduceByKey(partitioner, (first, second) -> first);
  }

  static <K, V> PairRdd<K, V> subtract(
      PairRdd<K, V> left, PairRdd<K, ?> right, Partitioner partitioner) {
    return left.leftOuterJoin(distinctKeys(right, partitioner), partitioner)
        .filter(pair -> pair.value().value().isEmpty())
        .mapValues(Pair::key);
  }

  static <K, V> PairRdd<K, V> sortWithin(
      PairRdd<K, V> rdd, Partitioner partitioner, KeyOrder<K> order) {
    return PairRdd.fromRdd(
        partitionBy(rdd, partitioner)
            .pipe(
                Origin.ofCaller(),
                true,
                (task, partition, pairs) -> Sorter.sort(pairs, order, task)));
  }
}
