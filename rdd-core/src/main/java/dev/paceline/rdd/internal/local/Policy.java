package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.io.SpillFailedException;
import java.util.List;

/**
 * How a local backend runs tasks.
 *
 * @param maxAttempts how often a task is tried before its job fails
 * @param finalFailures exceptions that another try would only repeat
 * @param speculationMultiplier how many times the median a task may take before a copy of it
 *     starts, or infinity for never
 * @param fair whether jobs share the threads by pools, rather than first come, first served
 */
public record Policy(
    int threads,
    int maxAttempts,
    List<Class<? extends Throwable>> finalFailures,
    double speculationMultiplier,
    boolean fair,
    List<PoolSpec> pools) {
  private static final int MAX_THREADS = 4096;

  /**
   * A pool's claim on the threads.
   *
   * @param minShare threads that it gets before weights are considered
   * @param fair whether its own jobs share equally, rather than first come, first served
   */
  public record PoolSpec(String name, int weight, int minShare, boolean fair) {
    public PoolSpec {
      if (name.isBlank() || weight < 1 || minShare < 0) {
        throw new IllegalArgumentException(
            "pool \"%s\" needs a name, a weight of at least 1 and a minShare of at least 0"
                .formatted(name));
      }
    }
  }

  /** Returns {@code threads} if a backend can have that many. */
  public static int requireThreads(int threads) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new IllegalArgumentException(
          "threads must be from 1 to " + MAX_THREADS + ", but got " + threads);
    }
    return threads;
  }

  public boolean speculates() {
    return Double.isFinite(speculationMultiplier);
  }

  public boolean isFinal(Throwable failure) {
    return failure instanceof StackOverflowError
        || failure instanceof OutOfMemoryError
        || failure instanceof LinkageError
        || (failure instanceof SpillFailedException spill && spill.isOverQuota())
        || finalFailures.stream().anyMatch(type -> type.isInstance(failure));
  }
}
