package dev.paceline.rdd;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.operator.KeyOrder;
import dev.paceline.rdd.internal.operator.Keys;
import dev.paceline.rdd.internal.operator.Sampling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Assigns keys to ranges of about equal size, in order. Making one runs a job that samples the keys
 * of an RDD. It has fewer partitions than asked for if there are too few distinct keys.
 */
public final class RangePartitioner<K> extends Partitioner {
  private static final int SAMPLES_PER_RANGE = 100;
  private static final int MIN_SAMPLES_PER_INPUT = 20;
  private static final int MAX_SAMPLES = 1_000_000;

  private final KeyOrder<K> order;

  /** The last key of each range but the last. */
  private final List<K> bounds;

  /** Creates ranges of keys in their natural order. */
  public RangePartitioner(int partitions, PairRdd<K, ?> rdd) {
    this(partitions, rdd, Keys.naturalOrder(), true);
  }

  /** Creates ranges of keys in the order of {@code comparator}, or in its reverse. */
  public RangePartitioner(
      int partitions, PairRdd<K, ?> rdd, Comparator<? super K> comparator, boolean ascending) {
    order = new KeyOrder<>(comparator, ascending);
    bounds =
        Partitions.requirePositive(partitions) == 1
            ? List.of()
            : chooseBounds(sample(rdd, partitions), partitions, order);
  }

  /** Returns some keys, each with the number of elements that it stands for. */
  private static <K, V> List<Pair<K, Double>> sample(PairRdd<K, V> rdd, int ranges) {
    long wanted = Math.min(MAX_SAMPLES, (long) SAMPLES_PER_RANGE * ranges);
    // Three times the even share, as some partitions are larger than others.
    int size =
        (int) Math.max(MIN_SAMPLES_PER_INPUT, 3 * wanted / Math.max(1, rdd.getNumPartitions()));
    List<Pair<K, Double>> weighted = new ArrayList<>();
    rdd.<List<Pair<K, Double>>>survey(
            (task, pairs) -> {
              var reservoir =
                  Sampling.reservoir(pairs, size, Sampling.randomFor(0, task.partitionId()));
              double weight = (double) reservoir.count() / reservoir.sample().size();
              return reservoir.sample().stream().map(pair -> Pair.of(pair.key(), weight)).toList();
            })
        .forEach(weighted::addAll);
    return weighted;
  }

  private static <K> List<K> chooseBounds(
      List<Pair<K, Double>> sample, int ranges, KeyOrder<K> order) {
    sample.sort((left, right) -> order.compare(left.key(), right.key()));
    double step = sample.stream().mapToDouble(Pair::value).sum() / ranges;
    List<K> bounds = new ArrayList<>();
    double weight = 0;
    for (int i = 0; i + 1 < sample.size() && bounds.size() + 1 < ranges; i++) {
      weight += sample.get(i).value();
      K key = sample.get(i).key();
      if (weight >= step * (bounds.size() + 1)
          && order.compare(key, sample.get(i + 1).key()) != 0) {
        bounds.add(key);
      }
    }
    return bounds;
  }

  @Override
  public int numPartitions() {
    return bounds.size() + 1;
  }

  @Override
  public int getPartition(@Nullable Object key) {
    int low = 0;
    int high = bounds.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (order.compare(Elements.cast(key), bounds.get(middle)) > 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RangePartitioner<?> that
        && order.equals(that.order)
        && bounds.equals(that.bounds);
  }

  @Override
  public int hashCode() {
    return bounds.hashCode();
  }

  @Override
  public String toString() {
    return "RangePartitioner(" + numPartitions() + ")";
  }
}
