package dev.paceline.rdd;

import dev.paceline.rdd.internal.io.JavaCodec;
import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.local.LocalBackend;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.storage.Resources;
import dev.paceline.rdd.metrics.JobListener;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes RDDs and runs their jobs. Thread-safe. Closing it frees its threads, memory and files. */
public final class RddContext implements AutoCloseable {
  private final MemoryBudget budget;
  private final Backend backend;

  private RddContext(RddConfig config) {
    budget = new MemoryBudget(config.memoryLimit);
    backend =
        new LocalBackend(
            new Policy(
                config.threads,
                config.maxAttempts,
                config.finalFailures,
                Double.POSITIVE_INFINITY,
                config.fair,
                List.of()),
            new Resources(budget, new ScratchSpace(config.scratchFolder), new JavaCodec()));
  }

  /** Starts a context that runs tasks on the given number of threads of this JVM. */
  public static RddContext local(int threads) {
    return create(RddConfig.defaults().withThreads(threads));
  }

  public static RddContext create(RddConfig config) {
    return new RddContext(config);
  }

  public int defaultParallelism() {
    return backend.parallelism();
  }

  public void addListener(JobListener listener) {
    backend.addListener(listener);
  }

  public void removeListener(JobListener listener) {
    backend.removeListener(listener);
  }

  /** For the engine's own modules; promises nothing. */
  public MemoryBudget memoryBudget() {
    return budget;
  }

  /** For the engine's own modules; promises nothing. */
  public Backend backend() {
    return backend;
  }

  /** For the engine's own modules; promises nothing. */
  public <T> Rdd<T> fromLineage(Node<T> node, @Nullable Partitioner partitioner) {
    return new Rdd<>(this, node, partitioner);
  }

  @Override
  public void close() {
    backend.close();
  }
}
