package dev.paceline.rdd;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.remote.Masters;
import dev.paceline.rdd.internal.tools.MonitorProvider;
import dev.paceline.rdd.internal.tools.PoolFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings of an {@link RddContext}. Immutable: each {@code with} method returns a copy. */
public final class RddConfig {

  private static final double DEFAULT_SPECULATION_MULTIPLIER = 1.5;

  private int threads = Runtime.getRuntime().availableProcessors();
  private int maxAttempts = 4;
  private List<Class<? extends Throwable>> finalFailures = List.of();
  private double speculationMultiplier = Double.POSITIVE_INFINITY;
  private boolean fair;
  private List<Policy.PoolSpec> pools = List.of();
  private boolean kryo = true;
  private List<Class<?>> kryoClasses = List.of();
  private boolean compressed;
  long memoryLimit = MemoryBudget.defaultLimit();
  Path scratchFolder = Path.of(System.getProperty("java.io.tmpdir"));
  String master = Masters.byDefault();
  boolean closureCheck;
  boolean progressBar;
  private @Nullable Integer monitorPort;
  private @Nullable Path eventLog;

  private RddConfig() {}

  /** Returns the settings that each {@code with} method names as its default. */
  public static RddConfig defaults() {
    return new RddConfig();
  }

  /**
   * Sets where tasks run: {@code local} for this JVM, or a Spark master URL such as {@code
   * spark://host:7077}. The default is the system property {@code paceline.master}, which {@code
   * paceline submit} sets, or else {@code local}.
   */
  public RddConfig withMaster(String master) {
    return with(copy -> copy.master = Masters.require(master));
  }

  /** Sets how many tasks run at once. The default is the number of processors. */
  public RddConfig withThreads(int threads) {
    return with(copy -> copy.threads = Policy.requireThreads(threads));
  }

  /** Sets the bytes that caches, shuffles and operators share. The default is half the heap. */
  public RddConfig withMemoryLimit(long bytes) {
    require(bytes > 0, "The memory limit must be positive", bytes);
    return with(copy -> copy.memoryLimit = bytes);
  }

  /** Sets where the context makes its private folder. The default is {@code java.io.tmpdir}. */
  public RddConfig withScratchFolder(Path folder) {
    return with(copy -> copy.scratchFolder = folder);
  }

  /** Sets how often a task is tried before its job fails. The default is 4. */
  public RddConfig withMaxAttempts(int attempts) {
    require(attempts >= 1, "A task needs at least one attempt", attempts);
    return with(copy -> copy.maxAttempts = attempts);
  }

  /** Fails a job at once when a task throws {@code failure}, which a retry would only repeat. */
  public RddConfig withoutRetryOf(Class<? extends Throwable> failure) {
    return with(copy -> copy.finalFailures = plus(finalFailures, List.of(failure)));
  }

  /** Speculates on tasks that take 1.5 times the median. */
  public RddConfig withSpeculation() {
    return withSpeculation(DEFAULT_SPECULATION_MULTIPLIER);
  }

  /**
   * Once three quarters of a stage have finished, starts a copy of each task that has taken both
   * {@code multiplier} times their median and 100 ms. Whichever ends first counts.
   */
  public RddConfig withSpeculation(double multiplier) {
    require(multiplier >= 1, "The speculation multiplier must be at least 1", multiplier);
    return with(copy -> copy.speculationMultiplier = multiplier);
  }

  /** Lets jobs share the threads, where by default the oldest job comes first. */
  public RddConfig withFairScheduling() {
    return with(copy -> copy.fair = true);
  }

  /** Turns on fair scheduling, with the pools of an allocation file in Spark's format. */
  public RddConfig withFairScheduling(Path allocationFile) {
    return withPools(PoolFile.read(allocationFile));
  }

  /**
   * Turns on fair scheduling, with a pool for {@link RddContext#setSchedulerPool} to name.
   *
   * @param weight its share of the threads relative to other pools
   * @param minShare how many threads it gets before weights count
   */
  public RddConfig withPool(String name, int weight, int minShare, SchedulingMode mode) {
    return withPools(
        List.of(new Policy.PoolSpec(name, weight, minShare, mode == SchedulingMode.FAIR)));
  }

  private RddConfig withPools(List<Policy.PoolSpec> added) {
    List<Policy.PoolSpec> all = plus(pools, added);
    Set<String> names = new HashSet<>();
    for (Policy.PoolSpec pool : all) {
      if (!names.add(pool.name())) {
        throw new IllegalArgumentException("pool \"" + pool.name() + "\" is defined twice");
      }
    }
    return withFairScheduling().with(copy -> copy.pools = all);
  }

  /** Serializes elements with Java serialization instead of Kryo. */
  public RddConfig withJavaSerialization() {
    return with(copy -> copy.kryo = false);
  }

  /** Registers classes with Kryo, which then writes a number instead of a name. None needs it. */
  public RddConfig withKryoClasses(Class<?>... classes) {
    return with(copy -> copy.kryoClasses = plus(kryoClasses, List.of(classes)));
  }

  /** Compresses all serialized elements with LZ4, in memory and on disk. */
  public RddConfig withCompression() {
    return with(copy -> copy.compressed = true);
  }

  /** Refuses a function that could not be sent to a cluster, and names the field in the way. */
  public RddConfig withClosureCheck() {
    return with(copy -> copy.closureCheck = true);
  }

  /** Shows the progress of jobs that take over half a second on standard error. */
  public RddConfig withProgressBar() {
    return with(copy -> copy.progressBar = true);
  }

  /**
   * Serves pages on the context's jobs, stages and storage at {@code localhost}, until it closes.
   *
   * @param port zero for any free one; if it is taken, the next free one is used
   */
  public RddConfig withMonitor(int port) {
    require(port >= 0 && port <= 65_535, "A port must be from 0 to 65535", port);
    return with(copy -> copy.monitorPort = port);
  }

  /** Records the jobs in a new file in a folder, for {@code paceline history} to show later. */
  public RddConfig withEventLog(Path folder) {
    return with(copy -> copy.eventLog = folder);
  }

  Optional<MonitorProvider.Request> monitoring() {
    if (monitorPort == null && eventLog == null) {
      return Optional.empty();
    }
    Map<String, String> shown =
        Map.of(
            "threads", Integer.toString(threads),
            "memory_limit", Long.toString(memoryLimit),
            "scratch_folder", scratchFolder.toString(),
            "max_attempts", Integer.toString(maxAttempts),
            "speculation",
                Double.isFinite(speculationMultiplier)
                    ? Double.toString(speculationMultiplier)
                    : "off",
            "scheduling", fair ? "fair" : "fifo",
            "serialization", kryo ? "kryo" : "java",
            "compression", Boolean.toString(compressed),
            "closure_check", Boolean.toString(closureCheck));
    return Optional.of(new MonitorProvider.Request(monitorPort, eventLog, shown));
  }

  Policy policy() {
    return new Policy(threads, maxAttempts, finalFailures, speculationMultiplier, fair, pools);
  }

  Codecs newCodecs() {
    return new Codecs(new Codecs.Format(kryo, compressed), kryoClasses, Pair::of);
  }

  private RddConfig with(Consumer<RddConfig> change) {
    RddConfig copy = new RddConfig();
    copy.threads = threads;
    copy.maxAttempts = maxAttempts;
    copy.finalFailures = finalFailures;
    copy.speculationMultiplier = speculationMultiplier;
    copy.fair = fair;
    copy.pools = pools;
    copy.kryo = kryo;
    copy.kryoClasses = kryoClasses;
    copy.compressed = compressed;
    copy.memoryLimit = memoryLimit;
    copy.scratchFolder = scratchFolder;
    copy.master = master;
    copy.closureCheck = closureCheck;
    copy.progressBar = progressBar;
    copy.monitorPort = monitorPort;
    copy.eventLog = eventLog;
    change.accept(copy);
    return copy;
  }

  private static <E> List<E> plus(List<E> first, List<E> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static void require(boolean holds, String rule, Object given) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", but got " + given);
    }
  }
}
