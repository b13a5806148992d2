package dev.paceline.benchmarks.harness;

import java.util.Arrays;

/** Summaries of measurements. Each is NaN when there are none, or when one of them is. */
public final class Averages {
  private Averages() {}

  public static double median(double... values) {
    return quantile(0.5, values);
  }

  /** The value that this fraction of the values lies below, interpolated between neighbours. */
  public static double quantile(double fraction, double... values) {
    if (values.length == 0 || Arrays.stream(values).anyMatch(Double::isNaN)) {
      return Double.NaN;
    }
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double position = fraction * (sorted.length - 1);
    double below = sorted[(int) Math.floor(position)];
    double above = sorted[(int) Math.ceil(position)];
    return below + (above - below) * (position - Math.floor(position));
  }

  public static double geometricMean(double... values) {
    return Math.exp(Arrays.stream(values).map(Math::log).average().orElse(Double.NaN));
  }
}
