package dev.paceline.rdd;

import dev.paceline.rdd.function.Function;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.stream.IntStream;

/** An RDD of numbers, with the statistics of Spark's {@code JavaDoubleRDD}. */
public final class DoubleRdd extends Rdd<Double> {
  DoubleRdd(Rdd<Double> rdd) {
    super(rdd.context, rdd.node, null);
  }

  /** Returns the count, mean, variance and extremes, from one pass. */
  public StatCounter stats() {
    StatCounter all = new StatCounter();
    run(actionOrigin(), (task, values) -> StatCounter.of(values)).forEach(all::merge);
    return all;
  }

  /** Returns the sum, which of no numbers is 0. */
  public double sum() {
    return stats().sum();
  }

  /** Returns the mean, which of no numbers is NaN. */
  public double mean() {
    return stats().mean();
  }

  /** Returns the population variance. */
  public double variance() {
    return stats().variance();
  }

  /** Returns the population standard deviation. */
  public double stdev() {
    return stats().stdev();
  }

  /** Returns the sample variance, or NaN for fewer than two numbers. */
  public double sampleVariance() {
    return stats().sampleVariance();
  }

  /** Returns the sample standard deviation, or NaN for fewer than two numbers. */
  public double sampleStdev() {
    return stats().sampleStdev();
  }

  /** Returns the least number, or throws {@link UnsupportedOperationException} if there is none. */
  public double min() {
    return min(Comparator.naturalOrder());
  }

  /**
   * Returns the greatest number, or throws {@link UnsupportedOperationException} if there is none.
   */
  public double max() {
    return max(Comparator.naturalOrder());
  }

  /**
   * Counts the values in buckets of equal width from the least to the greatest, and returns the
   * edges with the counts. If all values are equal, there is one bucket.
   */
  public Pair<double[], long[]> histogram(int bucketCount) {
    if (bucketCount < 1) {
      throw new IllegalArgumentException("A histogram needs a bucket, but got " + bucketCount);
    }
    StatCounter stats = new StatCounter();
    survey((task, values) -> StatCounter.of(values)).forEach(stats::merge);
    double min = stats.min();
    double max = stats.max();
    if (!Double.isFinite(min) || !Double.isFinite(max)) {
      throw new UnsupportedOperationException(
          "Cannot choose buckets for an RDD that is empty or holds NaN or infinity. Pass the"
              + " edges.");
    }
    int buckets = min == max ? 1 : bucketCount;
    double[] edges = new double[buckets + 1];
    for (int i = 0; i < buckets; i++) {
      double edge = min + (max - min) * i / buckets;
      // The span of two finite numbers can overflow.
      edges[i] = Double.isFinite(edge) ? edge : min / buckets * (buckets - i) + max / buckets * i;
    }
    edges[buckets] = max;
    return Pair.of(edges, histogram(edges));
  }

  /**
   * Counts the values between ascending edges. A bucket holds its lower edge, and the last also its
   * upper one. NaN and values outside all buckets are not counted.
   */
  public long[] histogram(double[] buckets) {
    double[] edges = buckets.clone();
    if (edges.length < 2
        || !IntStream.range(1, edges.length).allMatch(i -> edges[i - 1] <= edges[i])) {
      throw new IllegalArgumentException(
          "A histogram needs at least two edges, ascending, but got " + Arrays.toString(edges));
    }
    long[] totals = new long[edges.length - 1];
    for (long[] counts : run(actionOrigin(), (task, values) -> countBetween(edges, values))) {
      Arrays.setAll(totals, i -> totals[i] + counts[i]);
    }
    return totals;
  }

  private static long[] countBetween(double[] edges, Iterator<Double> values) {
    long[] counts = new long[edges.length - 1];
    values.forEachRemaining(
        value -> {
          if (value >= edges[0] && value <= edges[counts.length]) {
            counts[bucketOf(edges, value)]++;
          }
        });
    return counts;
  }

  /**
   * Finds the last bucket that starts at or below {@code value}. Unlike the JDK's search, it takes
   * -0.0 for 0.0.
   */
  private static int bucketOf(double[] edges, double value) {
    int low = 0;
    int high = edges.length - 2;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (edges[middle] <= value) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  // The rest only narrow the result of an inherited method, so that a chain stays a DoubleRdd.

  @Override
  public DoubleRdd setName(String name) {
    super.setName(name);
    return this;
  }

  @Override
  public DoubleRdd persist(StorageLevel level) {
    super.persist(level);
    return this;
  }

  @Override
  public DoubleRdd cache() {
    super.cache();
    return this;
  }

  @Override
  public DoubleRdd unpersist() {
    super.unpersist();
    return this;
  }

  @Override
  public DoubleRdd unpersist(boolean blocking) {
    return unpersist();
  }

  @Override
  public DoubleRdd filter(Function<Double, Boolean> predicate) {
    return new DoubleRdd(super.filter(predicate));
  }

  @Override
  public DoubleRdd union(Rdd<Double> other) {
    return new DoubleRdd(super.union(other));
  }

  @Override
  public DoubleRdd distinct() {
    return new DoubleRdd(super.distinct());
  }

  @Override
  public DoubleRdd sample(boolean withReplacement, double fraction, long seed) {
    return new DoubleRdd(super.sample(withReplacement, fraction, seed));
  }

  @Override
  public DoubleRdd coalesce(int numPartitions) {
    return new DoubleRdd(super.coalesce(numPartitions));
  }

  @Override
  public DoubleRdd repartition(int numPartitions) {
    return new DoubleRdd(super.repartition(numPartitions));
  }

  @Override
  public DoubleRdd distinct(int numPartitions) {
    return new DoubleRdd(super.distinct(numPartitions));
  }

  @Override
  public DoubleRdd sample(boolean withReplacement, double fraction) {
    return new DoubleRdd(super.sample(withReplacement, fraction));
  }

  @Override
  public DoubleRdd coalesce(int numPartitions, boolean shuffle) {
    return new DoubleRdd(super.coalesce(numPartitions, shuffle));
  }

  @Override
  public DoubleRdd intersection(Rdd<Double> other) {
    return new DoubleRdd(super.intersection(other));
  }

  @Override
  public DoubleRdd subtract(Rdd<Double> other) {
    return new DoubleRdd(super.subtract(other));
  }

  @Override
  public DoubleRdd subtract(Rdd<Double> other, int numPartitions) {
    return new DoubleRdd(super.subtract(other, numPartitions));
  }

  @Override
  public DoubleRdd subtract(Rdd<Double> other, Partitioner partitioner) {
    return new DoubleRdd(super.subtract(other, partitioner));
  }
}
