package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.remote.ClusterProvider;
import java.nio.file.Path;

/** The backend's entry, which the RDD core loads by name. */
public final class SparkProvider implements ClusterProvider {
  @Override
  public Backend open(
      String master, Path sparkHome, Policy policy, MemoryBudget budget, Codecs codecs) {
    return new SparkBackend(Application.acquire(master, sparkHome, policy), policy, budget, codecs);
  }
}
