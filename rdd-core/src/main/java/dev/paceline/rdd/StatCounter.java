package dev.paceline.rdd;

import java.io.Serializable;
import java.util.Iterator;
import java.util.Locale;

/**
 * Summary statistics of some numbers. The variance is updated by Welford's method, which stays
 * accurate where the numbers are large and close together. Of no numbers, the mean is NaN.
 */
public final class StatCounter implements Serializable {
  private long count;
  private double sum;
  private double mean;
  private double squaredDeviations;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  StatCounter() {}

  static StatCounter of(Iterator<Double> values) {
    StatCounter counter = new StatCounter();
    values.forEachRemaining(counter::add);
    return counter;
  }

  private void add(double value) {
    double delta = value - mean;
    count++;
    sum += value;
    mean += delta / (double) count;
    squaredDeviations += delta * (value - mean);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }

  void merge(StatCounter other) {
    if (other.count == 0) {
      return;
    }
    double delta = other.mean - mean;
    double share = (double) other.count / (double) (count + other.count);
    squaredDeviations += other.squaredDeviations + delta * share * (double) count * delta;
    mean += delta * share;
    count += other.count;
    sum += other.sum;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
  }

  /** Returns how many numbers there are. */
  public long count() {
    return count;
  }

  /** Returns the sum, which of no numbers is 0. */
  public double sum() {
    return sum;
  }

  /** Returns the mean. */
  public double mean() {
    // The plain quotient is exact for whole numbers, and right for infinite ones.
    return Double.isFinite(sum) || !Double.isFinite(mean) ? sum / (double) count : mean;
  }

  /** Returns the least number, or positive infinity if there is none. */
  public double min() {
    return min;
  }

  /** Returns the greatest number, or negative infinity if there is none. */
  public double max() {
    return max;
  }

  /** Returns the population variance. */
  public double variance() {
    return squaredDeviations / (double) count;
  }

  /** Returns the population standard deviation. */
  public double stdev() {
    return Math.sqrt(variance());
  }

  /** Returns the sample variance, or NaN for fewer than two numbers. */
  public double sampleVariance() {
    return count < 2 ? Double.NaN : squaredDeviations / (double) (count - 1);
  }

  /** Returns the sample standard deviation, or NaN for fewer than two numbers. */
  public double sampleStdev() {
    return Math.sqrt(sampleVariance());
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "(count: %d, mean: %f, stdev: %f, max: %f, min: %f)",
        count,
        mean(),
        stdev(),
        max,
        min);
  }
}
