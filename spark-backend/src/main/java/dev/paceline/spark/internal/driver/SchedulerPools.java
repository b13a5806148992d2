package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.rdd.internal.local.Policy;
import java.util.List;
import java.util.Objects;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.Pool;
import org.apache.spark.scheduler.SchedulingMode;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Our pools as those of Spark's fair scheduler. A context without fair scheduling has its jobs in
 * Spark's default pool, where the oldest comes first. Thread-safe.
 */
final class SchedulerPools {
  private static final String SPARKS_DEFAULT = "default";
  private static final String FAIR_DEFAULT = "paceline";

  private final SparkContext spark;

  SchedulerPools(SparkContext spark) {
    this.spark = spark;
  }

  /** Returns the name of a job's pool, which is made unless Spark has one of that name. */
  synchronized String of(Policy policy, @Nullable String asked) {
    if (!policy.fair()) {
      return SPARKS_DEFAULT;
    }
    String ours = Objects.requireNonNullElse(asked, SPARKS_DEFAULT);
    String name = ours.equals(SPARKS_DEFAULT) ? FAIR_DEFAULT : ours;
    Pool root = spark.taskScheduler().rootPool();
    if (root.getSchedulableByName(name) == null) {
      Policy.PoolSpec spec =
          policy.pools().stream()
              .filter(declared -> declared.name().equals(ours))
              .findFirst()
              .orElse(new Policy.PoolSpec(name, 1, 0, true));
      root.addSchedulable(
          new Pool(
              name,
              spec.fair() ? SchedulingMode.FAIR() : SchedulingMode.FIFO(),
              spec.minShare(),
              spec.weight()));
    }
    return name;
  }

  List<BackendStatus.Pool> status() {
    return CollectionConverters.asJava(spark.getAllPools()).stream()
        .map(
            pool ->
                new BackendStatus.Pool(
                    pool.name(),
                    pool.schedulingMode().equals(SchedulingMode.FAIR()),
                    pool.weight(),
                    pool.minShare(),
                    pool.schedulableQueue().size(),
                    pool.runningTasks()))
        .toList();
  }
}
