package dev.paceline.rdd.internal.remote;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.nio.file.Path;

/** What the backend's jar implements. */
public interface ClusterProvider {
  /**
   * Connects, and returns once tasks can run.
   *
   * @param sparkHome the folder that Spark was loaded from
   * @throws ClusterException if that fails or takes too long
   */
  Backend open(String master, Path sparkHome, Policy policy, MemoryBudget budget, Codecs codecs);
}
