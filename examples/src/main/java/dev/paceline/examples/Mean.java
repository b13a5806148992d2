package dev.paceline.examples;

import java.io.Serializable;

/** An average in the making. Averages cannot be merged, but sums and counts can. */
record Mean(long sum, long count) implements Serializable {
  static final Mean EMPTY = new Mean(0, 0);

  Mean add(int value) {
    return new Mean(sum + value, count + 1);
  }

  Mean merge(Mean other) {
    return new Mean(sum + other.sum, count + other.count);
  }

  double value() {
    return (double) sum / (double) count;
  }
}
