package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * How well the machine itself scales, by a filter loop whose threads share nothing. Two virtual
 * cores that are halves of one real core take far more than half the time of one.
 */
final class IdealScaling {
  private static final int VALUES = 4096;
  private static final int PASSES = 24_000;
  private static final int ROUNDS = 11;

  private IdealScaling() {}

  /** The median time of some threads, as a ratio to that of one for the same work. */
  static double ratio(int threads) throws InterruptedException {
    double[] ratios = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      ratios[round] = Timing.millis(() -> run(threads)) / Timing.millis(() -> run(1));
    }
    return Averages.median(ratios);
  }

  private static void run(int threads) throws InterruptedException {
    List<Thread> started = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      Thread thread = new Thread(() -> work(PASSES / threads));
      thread.start();
      started.add(thread);
    }
    for (Thread thread : started) {
      thread.join();
    }
  }

  private static void work(int passes) {
    int[] values = new Random(1).ints(VALUES).toArray();
    int[] positions = new int[VALUES];
    for (int pass = 0; pass < passes; pass++) {
      selectNegative(values, positions);
    }
  }

  private static void selectNegative(int[] values, int[] positions) {
    int found = 0;
    for (int i = 0; i < values.length; i++) {
      positions[found] = i;
      found += values[i] >>> 31;
    }
  }
}
