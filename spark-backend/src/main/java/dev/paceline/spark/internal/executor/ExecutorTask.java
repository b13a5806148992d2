package dev.paceline.spark.internal.executor;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.lineage.Updates;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.TaskContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.util.TaskCompletionListener;

/** One of Spark's task attempts, as our operators see it. It owns whatever they acquire. */
public final class ExecutorTask extends Task {
  /** The local property that names the job on whose behalf Spark runs a task. */
  public static final String JOB_ID = "paceline.job.id";

  private static final AtomicInteger RUNNING = new AtomicInteger();

  private final org.apache.spark.TaskContext spark;
  private final Codecs codecs;
  private final MemoryBudget budget;
  private final Map<Integer, BroadcastSlot> broadcasts = new HashMap<>();
  private final Map<Integer, Object> values = new HashMap<>();
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();

  private ExecutorTask(org.apache.spark.TaskContext spark, Setup setup) {
    this.spark = spark;
    this.codecs = setup.codecs();
    this.budget = setup.budget();
  }

  /** Returns the thread's task. The first RDD of an attempt makes it, and its parents share it. */
  static ExecutorTask of(org.apache.spark.TaskContext spark, Setup setup) {
    if (TaskContext.get() instanceof ExecutorTask running && running.spark.equals(spark)) {
      return running;
    }
    setup.configureStores();
    ExecutorTask task = new ExecutorTask(spark, setup);
    RUNNING.incrementAndGet();
    setCurrent(task);
    spark.addTaskCompletionListener((TaskCompletionListener) unused -> task.end());
    return task;
  }

  private void end() {
    Throwable first = null;
    for (AutoCloseable next = resources.poll(); next != null; next = resources.poll()) {
      try {
        next.close();
      } catch (Throwable e) {
        first = first == null ? e : first;
      }
    }
    setCurrent(null);
    RUNNING.decrementAndGet();
    if (first != null) {
      throw Origin.rethrow(first);
    }
  }

  org.apache.spark.TaskContext spark() {
    return spark;
  }

  void provide(Map<Integer, BroadcastSlot> slots) {
    broadcasts.putAll(slots);
  }

  Reports.Report report(int partition, Updates updates) {
    Object[] additions =
        updates.byTarget().stream()
            .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
            .toArray();
    return new Reports.Report(
        Integer.parseInt(spark.getLocalProperty(JOB_ID)),
        partition,
        additions.length == 0
            ? null
            : Pack.encoded(new ElementChunk.Live(additions, 0), codecs.forScratch()),
        SparkEnv.get().executorId(),
        budget.used(),
        budget.limit());
  }

  String describeExecutor() {
    SparkEnv here = SparkEnv.get();
    return "Executor " + here.executorId() + " on " + here.blockManager().blockManagerId().host();
  }

  @Override
  protected Optional<String> executor() {
    return Optional.of(describeExecutor());
  }

  @Override
  public <V> V valueOf(Node<V> broadcast) {
    int id = broadcast.id();
    if (!values.containsKey(id)) {
      SharedValue shared = requireNonNull(requireNonNull(broadcasts.get(id)).get()).value();
      values.put(id, shared.get(codecs.wire()));
    }
    return Elements.cast(values.get(id));
  }

  @Override
  public Reservation newReservation() {
    // Half of an even share, as a task often has one operator feeding another.
    Reservation reservation =
        new Reservation(
            budget, () -> budget.limit() / (2L * Math.max(1, RUNNING.get())), budget::tryReserve);
    addTaskCompletionListener(reservation);
    return reservation;
  }

  @Override
  public ScratchFile newSpillFile(String operator) {
    ScratchFile file = Setup.scratch().newFile(operator);
    addTaskCompletionListener(
        () -> {
          spark.taskMetrics().incDiskBytesSpilled(file.length());
          file.discard();
        });
    return file;
  }

  @Override
  public Codecs codecs() {
    return codecs;
  }

  @Override
  public int partitionId() {
    return spark.partitionId();
  }

  @Override
  public int attemptNumber() {
    return spark.attemptNumber();
  }

  @Override
  public int stageId() {
    return spark.stageId();
  }

  @Override
  public void checkCancelled() {
    if (spark.isInterrupted()) {
      throw new JobCancelledException("The task was cancelled");
    }
  }

  @Override
  public void addTaskCompletionListener(AutoCloseable resource) {
    resources.push(resource);
  }
}
