package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.rdd.internal.lineage.JobHandle;
import dev.paceline.rdd.internal.lineage.JobOptions;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.StorageInfo;
import dev.paceline.spark.internal.executor.Delivery;
import dev.paceline.spark.internal.executor.Pack;
import dev.paceline.spark.internal.executor.Reports;
import dev.paceline.spark.internal.executor.Setup;
import dev.paceline.spark.internal.executor.Sink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Runs one context's jobs on this JVM's Spark {@link Application}. */
final class SparkBackend implements Backend {
  /** The part of the smaller budget, the driver's or an executor's, that a broadcast may take. */
  private static final double BROADCAST_SHARE = 0.5;

  /** Its input comes to the driver as a job's result, which Spark limits to 1 GB by default. */
  private static final long MAX_BROADCAST_BYTES = 1L << 30;

  private static final ScheduledExecutorService WATCH =
      Executors.newSingleThreadScheduledExecutor(InSpark.threads("paceline-spark-watch"));

  private final Application application;
  private final Policy policy;
  private final MemoryBudget budget;
  private final Codecs codecs;
  private final Setup setup;
  private final Translator translator;
  private final Listeners listeners = new Listeners();
  private final Map<Integer, ClusterJob> jobs = new ConcurrentHashMap<>();
  private final ScheduledFuture<?> watch;
  private final AtomicBoolean closed = new AtomicBoolean();

  SparkBackend(Application application, Policy policy, MemoryBudget budget, Codecs codecs) {
    this.application = application;
    this.policy = policy;
    this.budget = budget;
    this.codecs = codecs;
    setup = Setup.of(codecs, SparkSettings.heapShare(application.spark.conf()));
    translator = new Translator(application, setup, codecs.wire(), this::receive);
    watch = WATCH.scheduleWithFixedDelay(this::failHopelessJobs, 1, 1, TimeUnit.SECONDS);
  }

  /** Spark would let a job wait for an executor for ever. */
  private void failHopelessJobs() {
    jobs.values().forEach(job -> application.trouble(job.elapsed()).ifPresent(job::fail));
  }

  private void receive(Reports.Report report) {
    application.events.roster.noteMemory(
        report.executor(), report.memoryUsed(), report.memoryLimit());
    try {
      if (report.additions() != null) {
        application.parcels.commit(report.additions(), codecs.forScratch());
      }
    } catch (Throwable e) {
      ClusterJob job = jobs.get(report.jobId());
      if (job != null) {
        job.fail("An accumulator could not add a task's total: " + e, e);
      }
    }
  }

  @Override
  public int parallelism() {
    return application.parallelism();
  }

  /** The cluster decides how many tasks run. */
  @Override
  public void setParallelism(int tasks) {}

  /** Spark runs no more tasks than it has cores. Its fair pools pass them on as tasks end. */
  @Override
  public void neverStarve() {}

  @Override
  public <T, R> JobHandle<R> submit(
      Node<T> node, int[] partitions, Action<T, R> action, JobOptions options) {
    ClusterJob job = newJob(node, options);
    AtomicReferenceArray<Pack> packs = new AtomicReferenceArray<>(partitions.length);
    start(
        job,
        node,
        partitions,
        new Sink.ToAction(Elements.cast(action)),
        (index, delivery) -> packs.set(index, delivery.packs().get(0)));
    return () -> {
      job.await();
      List<R> results = new ArrayList<>();
      for (int i = 0; i < packs.length(); i++) {
        results.add(Elements.cast(packs.get(i).elements(codecs.forScratch())[0]));
      }
      return results;
    };
  }

  @Override
  public <T> ResultStream<T> stream(Node<T> node, int buffered, JobOptions options) {
    ClusterJob job = newJob(node, options);
    int partitions = node.numPartitions();
    ClusterStream<T> stream =
        new ClusterStream<>(job, application.spark.env().blockManager(), codecs.wire(), partitions);
    job.onEnd(() -> release(node));
    job.onEnd(stream::onJobEnd);
    start(job, node, IntStream.range(0, partitions).toArray(), stream.sink(), stream::receive);
    return stream;
  }

  private ClusterJob newJob(Node<?> node, JobOptions options) {
    JobRunner.requireOutsideTask();
    if (closed.get()) {
      throw new IllegalStateException("The context is closed");
    }
    application
        .trouble(Duration.ZERO)
        .ifPresent(
            trouble -> {
              throw trouble;
            });
    node.numPartitions();
    return new ClusterJob(application, policy, codecs.wire(), listeners, options);
  }

  private void start(
      ClusterJob job,
      Node<?> node,
      int[] partitions,
      Sink sink,
      BiConsumer<Integer, Delivery> receiver) {
    jobs.put(job.id, job);
    job.onEnd(() -> jobs.remove(job.id));
    job.begin();
    try {
      new JobPlan(job, translator, application.parcels, codecs.wire(), maxBroadcastBytes())
          .prepare(node, partitions, sink, Origin.named(job.options.description()), receiver)
          .run();
    } catch (Throwable e) {
      job.fail(e);
      throw e;
    }
    if (closed.get()) {
      job.cancel("its context was closed", true);
    }
  }

  private long maxBroadcastBytes() {
    long smaller =
        Math.min(budget.limit(), (long) (application.executorHeap() * setup.heapShare()));
    return Math.min(MAX_BROADCAST_BYTES, (long) (BROADCAST_SHARE * smaller));
  }

  @Override
  public void release(Node<?> node) {
    for (Node<?> ancestor : Lineage.parentsFirst(node, any -> true)) {
      if (ancestor.step().cutsStage()) {
        translator.stateOf(ancestor).release();
      }
    }
  }

  @Override
  public void unpersist(Node<?> node) {
    translator.stateOf(node).unpersist();
  }

  @Override
  public void unshare(Object value) {
    application.parcels.unshare(value);
  }

  @Override
  public List<StorageInfo> storageInfo() {
    return closed.get() ? List.of() : StorageReport.of(application.spark, translator);
  }

  @Override
  public void cancelJobs(Predicate<JobOptions> which) {
    jobs.values().stream()
        .filter(job -> which.test(job.options))
        .forEach(job -> job.cancel("its context asked for that", false));
  }

  @Override
  public void cancelJob(int jobId) {
    ClusterJob job = jobs.get(jobId);
    if (job != null) {
      job.cancel("a user asked for that", false);
    }
  }

  @Override
  public BackendStatus status() {
    return application.spark.isStopped()
        ? new BackendStatus(List.of(), List.of())
        : new BackendStatus(application.events.roster.status(), application.pools.status());
  }

  @Override
  public void addListener(JobListener listener) {
    listeners.all.add(listener);
  }

  @Override
  public void removeListener(JobListener listener) {
    listeners.all.remove(listener);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      watch.cancel(false);
      jobs.values().forEach(job -> job.cancel("its context was closed", true));
      translator.releaseAll();
      setup.forget();
      application.release();
    }
  }
}
