package dev.paceline.rdd.internal.lineage;

import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cancels a piece of work that may run several jobs: those running, and those it has yet to start.
 * Thread-safe.
 */
public final class Cancellation {
  private static final ThreadLocal<@Nullable Cancellation> CURRENT = new ThreadLocal<>();

  private final Set<Runnable> callbacks = ConcurrentHashMap.newKeySet();
  private volatile boolean cancelled;
  private volatile boolean interrupts;

  /** Returns the cancellation inside whose {@link #run} this thread is, or null. */
  public static @Nullable Cancellation current() {
    return CURRENT.get();
  }

  /** For long work outside any task: throws if this thread's cancellation has come. */
  public static void checkpoint() {
    Cancellation current = CURRENT.get();
    if (current != null && current.cancelled) {
      throw new CancellationException();
    }
  }

  /** Runs {@code work}, and ties every job that it starts on this thread to this cancellation. */
  public <V> V run(Supplier<V> work) {
    Cancellation outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  public void cancel() {
    cancel(false);
  }

  /** Cancels, and if asked to also interrupts the threads of running tasks. */
  public void cancel(boolean interruptTasks) {
    interrupts = interruptTasks;
    cancelled = true;
    callbacks.forEach(Runnable::run);
  }

  public boolean interruptsTasks() {
    return interrupts;
  }

  public boolean isCancelled() {
    return cancelled;
  }

  /** Runs {@code callback} at least once upon cancellation, at once if that is past. */
  public void addCallback(Runnable callback) {
    callbacks.add(callback);
    if (cancelled) {
      callback.run();
    }
  }

  public void removeCallback(Runnable callback) {
    callbacks.remove(callback);
  }
}
