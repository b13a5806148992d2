package dev.paceline.benchmarks.harness;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Wall-clock times, in milliseconds. */
public final class Timing {
  /** Work to be timed. */
  public interface Work<E extends Exception> {
    void run() throws E;
  }

  private static final Duration QUIET_SPELL = Duration.ofMillis(100);
  private static final int MOST_SPELLS = 20;

  private Timing() {}

  public static <E extends Exception> double millis(Work<E> work) throws E {
    long start = System.nanoTime();
    work.run();
    return millisSince(start);
  }

  public static double millisSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e6;
  }

  /** The median time of some rounds of the work, after some untimed ones. */
  public static <E extends Exception> double warmMillis(int warmups, int rounds, Work<E> work)
      throws E {
    for (int i = 0; i < warmups; i++) {
      work.run();
    }
    double[] times = new double[rounds];
    for (int i = 0; i < rounds; i++) {
      times[i] = millis(work);
    }
    return Averages.median(times);
  }

  /**
   * Waits, two seconds at most, until the JIT compiler rests. Call it before timing a peer, which
   * would otherwise lose a core to the compiling of our code.
   */
  public static void awaitQuietCompiler() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long before = -1;
    for (int i = 0; i < MOST_SPELLS && compiler.getTotalCompilationTime() != before; i++) {
      before = compiler.getTotalCompilationTime();
      LockSupport.parkNanos(QUIET_SPELL.toNanos());
    }
  }
}
