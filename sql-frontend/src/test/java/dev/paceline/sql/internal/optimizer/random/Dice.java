package dev.paceline.sql.internal.optimizer.random;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The seeded choices of a generator. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean percent(int chance) {
    return below(100) < chance;
  }

  <T> T pick(List<T> items) {
    return items.get(below(items.size()));
  }

  String pick(String... items) {
    return items[below(items.length)];
  }

  /** Between {@code least} and {@code most} items. */
  <T> List<T> several(int least, int most, Supplier<T> item) {
    return Stream.generate(item).limit(least + below(most - least + 1)).toList();
  }
}
