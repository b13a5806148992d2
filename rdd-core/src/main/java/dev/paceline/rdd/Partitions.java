package dev.paceline.rdd;

import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Step.Concat.Piece;
import dev.paceline.rdd.internal.operator.Replay;
import dev.paceline.rdd.internal.operator.Sampling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The operations that rearrange whole partitions, or deal elements out among them. */
final class Partitions {
  /** Far above any useful number on one machine, where a shuffle keeps a list for each target. */
  private static final int MAX_PARTITIONS = 1 << 20;

  /** An existing partitioner is passed over if it would shrink the parallelism this many times. */
  private static final int MAX_SHRINKAGE = 10;

  private Partitions() {}

  static int requirePositive(int partitions) {
    if (partitions < 1 || partitions > MAX_PARTITIONS) {
      throw new IllegalArgumentException(
          "The number of partitions must be from 1 to %d, but is %d"
              .formatted(MAX_PARTITIONS, partitions));
    }
    return partitions;
  }

  /** Prefers a partitioner that an input has already, as that input then stays where it is. */
  static Partitioner defaultPartitioner(Rdd<?>... inputs) {
    int most = 1;
    Partitioner best = null;
    for (Rdd<?> input : inputs) {
      most = Math.max(most, input.getNumPartitions());
      Partitioner own = input.partitioner;
      if (own != null && (best == null || own.numPartitions() > best.numPartitions())) {
        best = own;
      }
    }
    return best != null && best.numPartitions() > most / MAX_SHRINKAGE
        ? best
        : new HashPartitioner(most);
  }

  /** Joins RDDs end to end, or partition by partition if they all have the same partitioner. */
  static <T> Rdd<T> union(RddContext context, List<? extends Rdd<T>> rdds) {
    rdds.forEach(context::requireOwn);
    List<Node<T>> parents = rdds.stream().map(rdd -> rdd.node).toList();
    Partitioner shared = rdds.isEmpty() ? null : rdds.get(0).partitioner;
    if (shared == null || !rdds.stream().allMatch(rdd -> shared.equals(rdd.partitioner))) {
      return context.derive(Origin.ofCaller(), Step.Concat.union(parents), null);
    }
    Step.Concat.Layout<T> byNumber =
        pieces ->
            List.copyOf(
                pieces.stream()
                    .collect(
                        Collectors.groupingBy(Piece::partition, TreeMap::new, Collectors.toList()))
                    .values());
    return context.derive(Origin.ofCaller(), new Step.Concat<>(parents, byNumber), shared);
  }

  /** Merges neighbouring partitions, so that the order of elements stays. */
  static <T> Rdd<T> coalesce(Rdd<T> rdd, int partitions) {
    requirePositive(partitions);
    return rearrange(rdd, pieces -> slices(pieces, Math.min(partitions, pieces.size())));
  }

  /** Cuts a list into {@code count} runs whose lengths differ by one at most. */
  static <E> List<List<E>> slices(List<E> list, int count) {
    List<List<E>> slices = new ArrayList<>(count);
    for (long i = 0; i < count; i++) {
      int from = (int) (i * list.size() / count);
      slices.add(new ArrayList<>(list.subList(from, (int) ((i + 1) * list.size() / count))));
    }
    return slices;
  }

  /** Deals each partition's elements out in turn, starting from a target of its own. */
  static <T> Rdd<T> repartition(Rdd<T> rdd, int partitions) {
    requirePositive(partitions);
    Origin origin = Origin.ofCaller();
    Rdd<Pair<Integer, T>> dealt =
        rdd.pipe(
            origin,
            false,
            (task, partition, input) -> {
              int[] next = {Sampling.randomFor(0, partition).nextInt(partitions)};
              return Iterators.map(
                  input,
                  element -> {
                    next[0] = (next[0] + 1) % partitions;
                    return Pair.of(next[0], element);
                  },
                  origin);
            });
    Step<T> shuffle =
        new Step.Shuffle<Pair<Integer, T>, T>(dealt.node, partitions, Pair::key, Pair::value, null);
    return rdd.context.derive(origin, shuffle, null);
  }

  /** Makes a partition for each pair of partitions, by repeating both sides and zipping them. */
  static <T, U> Rdd<Pair<T, U>> cartesian(Rdd<T> left, Rdd<U> right) {
    Origin origin = Origin.ofCaller();
    int leftCount = left.getNumPartitions();
    int rightCount = right.getNumPartitions();
    int count = Math.multiplyExact(leftCount, rightCount);
    Rdd<T> lefts = repeat(left, count, index -> index / rightCount);
    Rdd<U> rights = repeat(right, count, index -> index % rightCount);
    return lefts.zipWith(
        rights,
        origin,
        null,
        (task, firsts, seconds) -> {
          Iterable<U> again = Replay.of(seconds, task, origin);
          return Iterators.flatMap(
              firsts,
              first -> Iterators.map(again.iterator(), second -> Pair.of(first, second), origin),
              origin);
        });
  }

  private static <T> Rdd<T> repeat(Rdd<T> rdd, int count, IntUnaryOperator source) {
    int[] sources = IntStream.range(0, count).map(source).toArray();
    return rearrange(
        rdd, pieces -> Arrays.stream(sources).mapToObj(i -> List.of(pieces.get(i))).toList());
  }

  private static <T> Rdd<T> rearrange(Rdd<T> rdd, Step.Concat.Layout<T> layout) {
    return rdd.context.derive(
        Origin.ofCaller(), new Step.Concat<>(List.of(rdd.node), layout), null);
  }

  /** Pairs the elements of two partitions, which must be equally long. */
  static <T, U> Iterator<Pair<T, U>> zip(Iterator<T> left, Iterator<U> right) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        if (left.hasNext() != right.hasNext()) {
          throw new IllegalArgumentException(
              "Can only zip RDDs with the same number of elements in each partition");
        }
        return left.hasNext();
      }

      @Override
      public Pair<T, U> next() {
        return Pair.of(left.next(), right.next());
      }
    };
  }

  /**
   * Numbers the elements of partition {@code p} from {@code starts[p]}, in steps of {@code step}.
   */
  static <T> Rdd<Pair<T, Long>> number(Rdd<T> rdd, long[] starts, int step) {
    Origin origin = Origin.ofCaller();
    return rdd.pipe(
        origin,
        false,
        (task, partition, input) -> {
          long[] seen = {0};
          return Iterators.map(
              input, element -> Pair.of(element, starts[partition] + step * seen[0]++), origin);
        });
  }
}
