package dev.paceline.rdd.internal.lineage;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * The way from the API's objects to what is behind them, which their public methods must not show.
 *
 * <p>The API installs it when its first context is made. Contexts, RDDs and partitioners appear as
 * plain objects because their package lies above this one; {@code Primitives} restores the types.
 */
public abstract class Backstage {
  private static volatile @Nullable Backstage installed;

  public static void install(Backstage backstage) {
    installed = backstage;
  }

  public static Backstage get() {
    return requireNonNull(installed, "No context has been made");
  }

  public abstract JobRunner jobs(Object context);

  public abstract MemoryBudget memoryBudget(Object context);

  public abstract void rehearseCluster(Object context);

  public abstract ScratchSpace scratch(Object context);

  public abstract Node<?> lineage(Object rdd);

  /** Returns a new RDD of the context. */
  public abstract Object derive(
      Object context, Origin origin, Step<?> step, @Nullable Object partitioner);
}
