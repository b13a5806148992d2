package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.task.TaskContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Starts the jobs of one context, each with the properties of the thread that asks for it. */
public final class JobRunner {
  // Spark's names, so that setLocalProperty calls carry over unchanged.
  public static final String POOL = "spark.scheduler.pool";
  public static final String GROUP = "spark.jobGroup.id";
  public static final String DESCRIPTION = "spark.job.description";
  public static final String INTERRUPT = "spark.job.interruptOnCancel";

  private final Backend backend;

  @SuppressWarnings("ThreadLocalUsage") // Each context has properties of its own.
  private final ThreadLocal<Map<String, String>> properties =
      new InheritableThreadLocal<>() {
        @Override
        protected Map<String, String> initialValue() {
          return Map.of();
        }
      };

  public JobRunner(Backend backend) {
    this.backend = backend;
  }

  public Backend backend() {
    return backend;
  }

  public @Nullable String property(String key) {
    return properties.get().get(key);
  }

  /** Sets or, given null, clears a property for this thread and those that it goes on to start. */
  public void setProperty(String key, @Nullable String value) {
    Map<String, String> changed = new HashMap<>(properties.get());
    changed.compute(key, (unused, old) -> value);
    properties.set(changed);
  }

  /** Returns {@code work} such that its jobs get this thread's properties, wherever it is run. */
  public <R> Supplier<R> asFromThisThread(Supplier<R> work) {
    Map<String, String> captured = properties.get();
    Cancellation cancellation = Cancellation.current();
    return () -> {
      Map<String, String> own = properties.get();
      properties.set(captured);
      try {
        return cancellation == null ? work.get() : cancellation.run(work);
      } finally {
        properties.set(own);
      }
    };
  }

  public JobOptions options(Origin action) {
    Map<String, String> current = properties.get();
    return new JobOptions(
        current.getOrDefault(DESCRIPTION, action.toString()),
        current.get(POOL),
        current.get(GROUP),
        Boolean.parseBoolean(current.get(INTERRUPT)),
        Cancellation.current(),
        /* small= */ false);
  }

  /** Applies {@code action} to the given partitions, and waits for the results. */
  public <T, R> List<R> run(
      Node<T> node, int[] partitions, Origin origin, Backend.Action<T, R> action) {
    Backend.Action<T, R> blamed =
        (task, elements) -> {
          try {
            return action.apply(task, elements);
          } catch (Throwable e) {
            throw origin.blame(e);
          }
        };
    JobHandle<R> job = backend.submit(node, partitions, blamed, options(origin));
    if (Thread.currentThread() instanceof AsyncThread<?> async) {
      async.submitted.countDown();
    }
    return job.await();
  }

  /**
   * Runs an action on a thread of its own, so that it may take several jobs and the future's
   * callbacks may block. Its first job is queued on return, which keeps jobs in order of call.
   */
  public static <R> CompletableFuture<R> async(Supplier<R> action) {
    requireOutsideTask();
    AsyncThread<R> thread = new AsyncThread<>(action);
    thread.start();
    try {
      thread.submitted.await();
    } catch (InterruptedException e) {
      thread.future.cancel(true);
      Thread.currentThread().interrupt();
    }
    return thread.future;
  }

  /** Refuses a job from within a task, which would wait for threads that may all be waiting. */
  public static void requireOutsideTask() {
    if (TaskContext.get() != null) {
      throw new IllegalStateException(
          "An action cannot run inside a task. Collect or broadcast the inner RDD first, or join"
              + " the two.");
    }
  }

  private static final class AsyncThread<R> extends Thread {
    private final Supplier<R> action;
    private final Cancellation cancellation = new Cancellation();
    private final CountDownLatch submitted = new CountDownLatch(1);
    private final CompletableFuture<R> future =
        new CompletableFuture<>() {
          @Override
          public boolean cancel(boolean interruptTasks) {
            boolean running = !isDone();
            boolean cancelled = super.cancel(interruptTasks);
            if (running && cancelled) {
              cancellation.cancel(interruptTasks);
            }
            return cancelled;
          }
        };

    AsyncThread(Supplier<R> action) {
      super("paceline-async");
      this.action = action;
      setDaemon(true);
    }

    @Override
    public void run() {
      try {
        future.complete(cancellation.run(action));
      } catch (Throwable e) {
        future.completeExceptionally(e);
      } finally {
        submitted.countDown();
      }
    }
  }
}
