package dev.paceline.rdd;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The settings of an {@link RddContext}. Immutable: each {@code with} method returns a copy. */
public final class RddConfig {
  /** Leaves the rest of the heap to users' objects, estimates that are off, and the collector. */
  private static final double DEFAULT_HEAP_SHARE = 0.5;

  int threads = Runtime.getRuntime().availableProcessors();
  long memoryLimit = (long) (Runtime.getRuntime().maxMemory() * DEFAULT_HEAP_SHARE);
  Path scratchFolder = Path.of(System.getProperty("java.io.tmpdir"));
  int maxAttempts = 4;
  List<Class<? extends Throwable>> finalFailures = List.of();
  boolean fair;

  private RddConfig() {}

  public static RddConfig defaults() {
    return new RddConfig();
  }

  /** Sets how many tasks run at once. The default is the number of processors. */
  public RddConfig withThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
    }
    return with(copy -> copy.threads = threads);
  }

  /** Sets the bytes that caches, shuffles and operators share. The default is half the heap. */
  public RddConfig withMemoryLimit(long bytes) {
    return with(copy -> copy.memoryLimit = bytes);
  }

  /** Fails a job at once when a task throws {@code failure}, which a retry would only repeat. */
  public RddConfig withoutRetryOf(Class<? extends Throwable> failure) {
    return with(
        copy ->
            copy.finalFailures =
                Stream.concat(finalFailures.stream(), Stream.of(failure)).toList());
  }

  /** Lets jobs share the threads, where by default the oldest job comes first. */
  public RddConfig withFairScheduling() {
    return with(copy -> copy.fair = true);
  }

  private RddConfig with(Consumer<RddConfig> change) {
    RddConfig copy = new RddConfig();
    copy.threads = threads;
    copy.memoryLimit = memoryLimit;
    copy.scratchFolder = scratchFolder;
    copy.maxAttempts = maxAttempts;
    copy.finalFailures = finalFailures;
    copy.fair = fair;
    change.accept(copy);
    return copy;
  }
}
