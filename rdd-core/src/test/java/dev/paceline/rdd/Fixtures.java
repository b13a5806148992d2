package dev.paceline.rdd;

import dev.paceline.rdd.internal.remote.Masters;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Settings and probes that several tests share. */
final class Fixtures {
  private Fixtures() {}

  static RddConfig twoThreads() {
    return RddConfig.defaults().withThreads(2);
  }

  static List<Integer> upTo(int end) {
    return IntStream.range(0, end).boxed().toList();
  }

  static List<Path> filesUnder(Path folder) throws IOException {
    try (Stream<Path> walk = Files.walk(folder)) {
      return walk.filter(Files::isRegularFile)
          .filter(file -> !file.toString().endsWith(".claim"))
          .sorted()
          .toList();
    }
  }

  /** Whether the Spark backend's tests are running these. */
  static boolean onCluster() {
    return !Masters.byDefault().equals(Masters.LOCAL);
  }

  /** Passes elements through, and counts them. */
  static <T> Rdd<T> countedIn(LongAccumulator rows, Rdd<T> rdd) {
    return rdd.map(
        element -> {
          rows.add(1);
          return element;
        });
  }

  /** Passes elements through, but fails at the end of each partition on its first attempts. */
  static <T> Rdd<T> failing(Rdd<T> rdd, int attempts) {
    return rdd.mapPartitions(
        input ->
            new Iterator<T>() {
              @Override
              public boolean hasNext() {
                if (!input.hasNext() && TaskContext.get().attemptNumber() < attempts) {
                  throw new IllegalStateException("injected");
                }
                return input.hasNext();
              }

              @Override
              public T next() {
                return input.next();
              }
            },
        true);
  }
}
