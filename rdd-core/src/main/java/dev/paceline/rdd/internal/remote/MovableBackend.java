package dev.paceline.rdd.internal.remote;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.rdd.internal.lineage.JobHandle;
import dev.paceline.rdd.internal.lineage.JobOptions;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.metrics.JobListener;
import dev.paceline.rdd.metrics.StorageInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The backend of whichever master a context has now. Listeners move along. Thread-safe. */
public final class MovableBackend implements Backend {
  private final Policy policy;
  private final MemoryBudget budget;
  private final Codecs codecs;
  private final Supplier<Backend> local;
  private final List<JobListener> listeners = new ArrayList<>();
  private volatile String master;
  private volatile Backend current;

  public MovableBackend(
      String master, Policy policy, MemoryBudget budget, Codecs codecs, Supplier<Backend> local) {
    this.policy = policy;
    this.budget = budget;
    this.codecs = codecs;
    this.local = local;
    this.master = Masters.require(master);
    this.current = open(this.master);
  }

  private Backend open(String wanted) {
    return wanted.equals(Masters.LOCAL)
        ? local.get()
        : SparkLoader.open(wanted, policy, budget, codecs);
  }

  public boolean isCluster() {
    return !master.equals(Masters.LOCAL);
  }

  /** If the new master cannot be used, nothing changes. */
  public synchronized void moveTo(String wanted) {
    if (!wanted.equals(master)) {
      Backend next = open(wanted);
      listeners.forEach(next::addListener);
      Backend previous = current;
      current = next;
      master = wanted;
      previous.close();
    }
  }

  @Override
  public synchronized void addListener(JobListener listener) {
    listeners.add(listener);
    current.addListener(listener);
  }

  @Override
  public synchronized void removeListener(JobListener listener) {
    listeners.remove(listener);
    current.removeListener(listener);
  }

  @Override
  public int parallelism() {
    return current.parallelism();
  }

  @Override
  public void setParallelism(int tasks) {
    current.setParallelism(tasks);
  }

  @Override
  public void neverStarve() {
    current.neverStarve();
  }

  @Override
  public <T, R> JobHandle<R> submit(
      Node<T> node, int[] partitions, Action<T, R> action, JobOptions options) {
    return current.submit(node, partitions, action, options);
  }

  @Override
  public <T> ResultStream<T> stream(Node<T> node, int buffered, JobOptions options) {
    return current.stream(node, buffered, options);
  }

  @Override
  public void release(Node<?> node) {
    current.release(node);
  }

  @Override
  public void unpersist(Node<?> node) {
    current.unpersist(node);
  }

  @Override
  public void unshare(Object value) {
    current.unshare(value);
  }

  @Override
  public List<StorageInfo> storageInfo() {
    return current.storageInfo();
  }

  @Override
  public void cancelJobs(Predicate<JobOptions> which) {
    current.cancelJobs(which);
  }

  @Override
  public void cancelJob(int jobId) {
    current.cancelJob(jobId);
  }

  @Override
  public BackendStatus status() {
    return current.status();
  }

  @Override
  public void close() {
    current.close();
  }
}
