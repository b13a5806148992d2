package dev.paceline.rdd;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.Function0;
import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.internal.file.ObjectFiles;
import dev.paceline.rdd.internal.file.TextFiles;
import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.Backstage;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.local.LocalBackend;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.remote.MovableBackend;
import dev.paceline.rdd.internal.remote.Rehearsal;
import dev.paceline.rdd.internal.storage.Resources;
import dev.paceline.rdd.internal.tools.ClosureCheck;
import dev.paceline.rdd.internal.tools.MonitorProvider;
import dev.paceline.rdd.internal.tools.ProgressBar;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.StorageInfo;
import dev.paceline.rdd.task.Source;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes RDDs and runs their jobs, with the methods of Spark's {@code JavaSparkContext}.
 *
 * <p>Any number of threads may run jobs at once, and a JVM may hold any number of contexts. Its
 * threads are daemons, started by the first job. Closing it frees them, its memory and its files.
 */
public final class RddContext implements AutoCloseable {
  static {
    Backstage.install(new ApiBackstage());
  }

  final Codecs codecs;
  final Checkpoints checkpoints;
  private final MemoryBudget budget;
  private final ScratchSpace scratch;
  private final Backend backend;
  private final JobRunner jobs;
  private final boolean closureCheck;
  private volatile @Nullable Rehearsal rehearsal;
  private final Optional<MonitorProvider.Attached> monitor;

  private RddContext(RddConfig config) {
    codecs = config.newCodecs();
    budget = MemoryBudget.sharingHeap(config.memoryLimit);
    scratch = new ScratchSpace(config.scratchFolder);
    backend =
        new MovableBackend(
            config.master,
            config.policy(),
            budget,
            codecs,
            () -> new LocalBackend(config.policy(), new Resources(budget, scratch, codecs)));
    jobs = new JobRunner(backend);
    checkpoints = new Checkpoints(jobs);
    closureCheck = config.closureCheck;
    if (config.progressBar) {
      backend.addListener(new ProgressBar(System.err, System::nanoTime));
    }
    try {
      monitor = config.monitoring().map(asked -> MonitorProvider.load().attach(backend, asked));
    } catch (RuntimeException e) {
      backend.close();
      throw e;
    }
  }

  /**
   * Starts a context that runs tasks on the given number of threads of this JVM, unless {@code
   * paceline submit --master} has chosen a cluster for the program.
   */
  public static RddContext local(int threads) {
    return create(RddConfig.defaults().withThreads(threads));
  }

  /** Starts a context with the given settings. */
  public static RddContext create(RddConfig config) {
    return new RddContext(config);
  }

  /** Returns the threads, or a cluster's cores: how many partitions a source has unless told. */
  public int defaultParallelism() {
    return backend.parallelism();
  }

  /** As {@link #parallelize(List, int)}, into {@link #defaultParallelism} partitions. */
  public <T> Rdd<T> parallelize(List<T> elements) {
    return parallelize(elements, defaultParallelism());
  }

  /** Cuts a copy of the list into partitions. The elements themselves are not copied. */
  public <T> Rdd<T> parallelize(List<T> elements, int numPartitions) {
    List<List<T>> slices = Partitions.slices(elements, Partitions.requirePositive(numPartitions));
    return source(new Sources.Listed<>(slices.stream().map(Sources.Slice::new).toList()));
  }

  /** As {@link #parallelize(List)}, for pairs. */
  public <K, V> PairRdd<K, V> parallelizePairs(List<Pair<K, V>> pairs) {
    return PairRdd.fromRdd(parallelize(pairs));
  }

  /** As {@link #parallelize(List, int)}, for pairs. */
  public <K, V> PairRdd<K, V> parallelizePairs(List<Pair<K, V>> pairs, int numPartitions) {
    return PairRdd.fromRdd(parallelize(pairs, numPartitions));
  }

  /** As {@link #parallelize(List)}, for numbers. */
  public DoubleRdd parallelizeDoubles(List<Double> numbers) {
    return new DoubleRdd(parallelize(numbers));
  }

  /** As {@link #parallelize(List, int)}, for numbers. */
  public DoubleRdd parallelizeDoubles(List<Double> numbers, int numPartitions) {
    return new DoubleRdd(parallelize(numbers, numPartitions));
  }

  /** Returns an RDD without partitions. */
  public <T> Rdd<T> emptyRDD() {
    return source(new Sources.Listed<T>(List.of()));
  }

  /** Returns the numbers from {@code start} up to but without {@code end}. */
  public Rdd<Long> range(long start, long end) {
    return range(start, end, 1);
  }

  /** As {@link #range(long, long)}, in steps that may be negative but not 0. */
  public Rdd<Long> range(long start, long end, long step) {
    return range(start, end, step, defaultParallelism());
  }

  /** As {@link #range(long, long, long)}, in {@code numPartitions} partitions. */
  public Rdd<Long> range(long start, long end, long step, int numPartitions) {
    return source(new Sources.Range(start, end, step, Partitions.requirePositive(numPartitions)));
  }

  /**
   * Reads the lines of UTF-8 files. The path is a file, a folder, a glob, or a list of those with
   * commas. Files that end in {@code .gz} are unpacked. Within a folder or a glob, names that start
   * with a dot or an underscore are left out.
   */
  public Rdd<String> textFile(String path) {
    return textFile(path, defaultParallelism());
  }

  /**
   * As {@link #textFile(String)}, in at least so many partitions, as far as the files can be cut.
   */
  public Rdd<String> textFile(String path, int minPartitions) {
    return source(new TextFiles.Lines(path, Partitions.requirePositive(minPartitions)));
  }

  /** Reads each file as a pair of its absolute path and its whole text. */
  public PairRdd<String, String> wholeTextFiles(String path) {
    return wholeTextFiles(path, defaultParallelism());
  }

  /** As {@link #wholeTextFiles(String)}, in at least so many partitions, or one for each file. */
  public PairRdd<String, String> wholeTextFiles(String path, int minPartitions) {
    return PairRdd.fromRdd(
        source(new TextFiles.Whole<>(path, Partitions.requirePositive(minPartitions), Pair::of)));
  }

  /**
   * Reads what {@link Rdd#saveAsObjectFile} wrote. Reading makes objects of whatever classes the
   * files name, so read only files that you trust.
   */
  public <T> Rdd<T> objectFile(String path) {
    return objectFile(path, 1);
  }

  /** As {@link #objectFile(String)}, in at least so many partitions, of which some may be empty. */
  public <T> Rdd<T> objectFile(String path, int minPartitions) {
    Origin.callingClass().ifPresent(codecs::lookBeside);
    return source(new ObjectFiles<T>(path, Partitions.requirePositive(minPartitions), true));
  }

  /**
   * Runs a query once for each partition, on a connection of its own. The keys from {@code
   * lowerBound} to {@code upperBound}, both included, are divided evenly, and a partition's first
   * and last key are bound to the query's two parameters, as in {@code WHERE id BETWEEN ? AND ?}.
   *
   * @param mapRow makes an element of the current row, without moving on
   */
  public <T> Rdd<T> jdbc(
      Function0<Connection> connect,
      String sql,
      long lowerBound,
      long upperBound,
      int numPartitions,
      Function<ResultSet, T> mapRow) {
    int partitions = Partitions.requirePositive(numPartitions);
    return source(new Sources.Jdbc<>(connect, sql, lowerBound, upperBound, partitions, mapRow));
  }

  /** Reads a source of your own. */
  public <S extends Serializable, T> Rdd<T> source(Source<S, T> source) {
    return derive(Origin.ofCaller(), new Step.Read<>(source), null);
  }

  /** Returns the elements of all the RDDs, duplicates included. */
  public <T> Rdd<T> union(List<? extends Rdd<T>> rdds) {
    return Partitions.union(this, rdds);
  }

  /** Shares a value with all tasks. It is not copied, so it must not change from now on. */
  public <T> Broadcast<T> broadcast(T value) {
    return new Broadcast<>(value, backend);
  }

  /** Returns a new sum of whole numbers. */
  public LongAccumulator longAccumulator() {
    return new LongAccumulator(null);
  }

  /** Returns a new sum of whole numbers, with a name to print. */
  public LongAccumulator longAccumulator(String name) {
    return new LongAccumulator(name);
  }

  /** Returns a new sum of numbers. */
  public DoubleAccumulator doubleAccumulator() {
    return new DoubleAccumulator(null);
  }

  /** Returns a new sum of numbers, with a name to print. */
  public DoubleAccumulator doubleAccumulator(String name) {
    return new DoubleAccumulator(name);
  }

  /** Returns an accumulator that lists what is added, in the order in which tasks end. */
  public <T> Accumulator<T, List<T>> collectionAccumulator() {
    return accumulator(ArrayList::new, ByKey::append, ByKey::appendAll);
  }

  /** As {@link #collectionAccumulator()}, with a name to print. */
  public <T> Accumulator<T, List<T>> collectionAccumulator(String name) {
    return new Accumulator<>(name, ArrayList::new, ByKey::append, ByKey::appendAll);
  }

  /**
   * Makes an accumulator of your own. Both functions may change and return their first argument.
   *
   * @param zero makes a new, empty total
   */
  public <I, O> Accumulator<I, O> accumulator(
      Function0<O> zero, Function2<O, I, O> add, Function2<O, O, O> merge) {
    return new Accumulator<>(null, zero, add, merge);
  }

  /**
   * Sets the folder for {@link Rdd#checkpoint}. Checkpoints stay there after the context closes.
   */
  public void setCheckpointDir(String folder) {
    checkpoints.setFolder(folder);
  }

  /** Reports the size of each RDD that has persisted partitions. */
  public List<StorageInfo> getRDDStorageInfo() {
    return backend.storageInfo();
  }

  /** Puts this thread's jobs in a pool of the fair scheduler, or given null in the default one. */
  public void setSchedulerPool(@Nullable String pool) {
    jobs.setProperty(JobRunner.POOL, pool);
  }

  /**
   * Sets or, given null, clears a property of this thread and of the threads that it starts. {@code
   * spark.scheduler.pool} does the same as {@link #setSchedulerPool}.
   */
  public void setLocalProperty(String key, @Nullable String value) {
    jobs.setProperty(key, value);
  }

  /** Returns what {@link #setLocalProperty} has set for this thread, or null. */
  public @Nullable String getLocalProperty(String key) {
    return jobs.property(key);
  }

  /** Sets what metrics call this thread's jobs, instead of the action and its line. */
  public void setJobDescription(@Nullable String description) {
    jobs.setProperty(JobRunner.DESCRIPTION, description);
  }

  /** Puts this thread's jobs in a group, for {@link #cancelJobGroup}. */
  public void setJobGroup(String group, @Nullable String description) {
    setJobGroup(group, description, false);
  }

  /**
   * As {@link #setJobGroup(String, String)}, and says whether cancelling interrupts running tasks.
   */
  public void setJobGroup(String group, @Nullable String description, boolean interruptOnCancel) {
    jobs.setProperty(JobRunner.GROUP, group);
    jobs.setProperty(JobRunner.INTERRUPT, Boolean.toString(interruptOnCancel));
    setJobDescription(description);
  }

  /** Takes this thread's later jobs out of their group, and clears their description. */
  public void clearJobGroup() {
    jobs.setProperty(JobRunner.GROUP, null);
    jobs.setProperty(JobRunner.INTERRUPT, null);
    setJobDescription(null);
  }

  /** Cancels the jobs of a group that are running now. */
  public void cancelJobGroup(String group) {
    backend.cancelJobs(options -> group.equals(options.group()));
  }

  /** Cancels the jobs of all threads that are running now. */
  public void cancelAllJobs() {
    backend.cancelJobs(options -> true);
  }

  /** Tells a listener of all events from now on. */
  public void addListener(JobListener listener) {
    backend.addListener(listener);
  }

  /** Tells a listener of no more events. */
  public void removeListener(JobListener listener) {
    backend.removeListener(listener);
  }

  /** Returns the address of the pages of {@link RddConfig#withMonitor}, if they are on. */
  public Optional<String> uiWebUrl() {
    return monitor.flatMap(MonitorProvider.Attached::url);
  }

  /** The same as {@link #close}. */
  public void stop() {
    close();
  }

  /** Cancels all jobs, and frees the threads, the stored data and the scratch files. */
  @Override
  public void close() {
    try (budget;
        scratch;
        backend) {
      monitor.ifPresent(MonitorProvider.Attached::close);
    }
  }

  MemoryBudget memoryBudget() {
    return budget;
  }

  ScratchSpace scratch() {
    return scratch;
  }

  JobRunner jobs() {
    return jobs;
  }

  <T> Rdd<T> derive(Origin origin, Step<T> step, @Nullable Partitioner partitioner) {
    if (closureCheck) {
      step.closures().forEach(closure -> checkClosure(closure, origin));
    }
    Step<T> run = rehearsal == null ? step : rehearsal.of(step, origin);
    return new Rdd<>(this, new Node<>(origin, run), partitioner);
  }

  void rehearseCluster() {
    rehearsal = new Rehearsal(codecs.wire());
  }

  void checkClosure(Object closure, Origin origin) {
    if (closureCheck) {
      ClosureCheck.require(closure, origin, codecs.wire(), UnaryOperator.identity());
    }
  }

  void requireOwn(RddLike<?> rdd) {
    if (!equals(rdd.context)) {
      throw new IllegalArgumentException("Cannot combine RDDs of different contexts");
    }
  }
}
