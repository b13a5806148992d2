package dev.paceline.rdd.internal.operator;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Random choices among the elements of a partition, the same each time that it is computed. */
public final class Sampling {
  /** Below this mean, {@code exp(-mean)} is far from underflow. */
  private static final double MAX_POISSON_STEP = 30;

  /** An even sample of a partition that has {@code count} elements. */
  public record Reservoir<T>(List<T> sample, long count) implements Serializable {}

  private Sampling() {}

  public static SplittableRandom randomFor(long seed, int partition) {
    return new SplittableRandom(Keys.scramble(Keys.scramble(seed) + partition));
  }

  /** Draws from a Poisson distribution, by multiplying uniform numbers. */
  public static int poisson(double mean, SplittableRandom random) {
    int events = 0;
    for (double left = mean; left > 0; left -= MAX_POISSON_STEP) {
      double threshold = Math.exp(-Math.min(left, MAX_POISSON_STEP));
      for (double product = random.nextDouble(); product > threshold; events++) {
        product *= random.nextDouble();
      }
    }
    return events;
  }

  /** Samples up to {@code size} elements, by Li's algorithm L, which skips most of them unseen. */
  public static <T> Reservoir<T> reservoir(Iterator<T> input, int size, SplittableRandom random) {
    final class Filler implements Consumer<T> {
      final List<T> sample = new ArrayList<>();
      long count;
      long nextTaken;
      double weight = 1;

      @Override
      public void accept(T element) {
        if (count++ == nextTaken) {
          take(element);
        }
      }

      private void take(T element) {
        if (sample.size() < size) {
          sample.add(element);
        } else {
          sample.set(random.nextInt(size), element);
        }
        nextTaken = count;
        if (sample.size() == size) {
          weight *= Math.pow(1 - random.nextDouble(), 1.0 / size);
          nextTaken += (long) (Math.log(1 - random.nextDouble()) / Math.log1p(-weight));
        }
      }
    }
    Filler filler = new Filler();
    input.forEachRemaining(filler);
    return new Reservoir<>(filler.sample, filler.count);
  }
}
