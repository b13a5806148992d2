package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.rdd.internal.lineage.JobHandle;
import dev.paceline.rdd.internal.lineage.JobOptions;
import dev.paceline.rdd.internal.lineage.Lineage;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.storage.Resources;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.StorageInfo;
import java.util.List;
import java.util.function.Predicate;

/** Runs jobs on daemon threads of this JVM. It never serializes a function or a lineage. */
public final class LocalBackend implements Backend {
  static final String EXECUTOR = "local";

  private final Policy policy;
  private final Stores stores;
  private final Events events = new Events();
  private final Scheduler scheduler;

  public LocalBackend(Policy policy, Resources resources) {
    this.policy = policy;
    this.stores = new Stores(resources);
    this.scheduler = new Scheduler(policy, events);
  }

  @Override
  public int parallelism() {
    return scheduler.threads();
  }

  @Override
  public void setParallelism(int tasks) {
    scheduler.setThreads(tasks);
  }

  @Override
  public void neverStarve() {
    scheduler.neverStarve();
  }

  @Override
  public <T, R> JobHandle<R> submit(
      Node<T> node, int[] partitions, Action<T, R> action, JobOptions options) {
    Job job = newJob(node, options);
    ResultStage<T, R> stage = new ResultStage<>(scheduler, job, node, partitions, action);
    scheduler.start(job, stage);
    return stage;
  }

  @Override
  public <T> ResultStream<T> stream(Node<T> node, int buffered, JobOptions options) {
    Job job = newJob(node, options);
    job.onEnd(() -> release(node));
    // Twice the threads, so that they stay busy while the reader waits for a slow partition.
    int window = 2 * parallelism();
    StreamStage<T> stage = new StreamStage<>(scheduler, job, node, window, buffered);
    scheduler.start(job, stage);
    return stage.reader();
  }

  private Job newJob(Node<?> node, JobOptions options) {
    // Sources list their splits now: it may take time or fail, which it must not under the lock.
    node.numPartitions();
    stores.sweep();
    return new Job(options, policy, stores, events);
  }

  @Override
  public void release(Node<?> node) {
    for (Node<?> ancestor : Lineage.parentsFirst(node, any -> true)) {
      if (ancestor.step().cutsStage()) {
        stores.of(ancestor).release();
      }
    }
  }

  @Override
  public void unpersist(Node<?> node) {
    stores.of(node).unpersist();
  }

  @Override
  public List<StorageInfo> storageInfo() {
    stores.sweep();
    return stores.cache().report();
  }

  @Override
  public void cancelJobs(Predicate<JobOptions> which) {
    scheduler.cancelJobs(job -> which.test(job.options), "its context asked for that", false);
  }

  @Override
  public void cancelJob(int jobId) {
    scheduler.cancelJobs(job -> job.id == jobId, "a user asked for that", false);
  }

  @Override
  public BackendStatus status() {
    List<BackendStatus.Pool> pools = scheduler.poolStatus();
    int running = pools.stream().mapToInt(BackendStatus.Pool::runningTasks).sum();
    MemoryBudget budget = stores.resources().budget();
    BackendStatus.Executor self =
        new BackendStatus.Executor(
            EXECUTOR, "localhost", parallelism(), running, budget.used(), budget.limit());
    return new BackendStatus(List.of(self), pools);
  }

  @Override
  public void addListener(JobListener listener) {
    events.listeners().add(listener);
  }

  @Override
  public void removeListener(JobListener listener) {
    events.listeners().remove(listener);
  }

  @Override
  public void close() {
    scheduler.close();
    stores.close();
  }
}
