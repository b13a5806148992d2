package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.metrics.JobListener;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * What must happen after a change of the scheduler's state but outside its lock, in order: telling
 * listeners, and then the caller, so that an action returns after its last event.
 */
final class Events {
  private final List<JobListener> listeners = new CopyOnWriteArrayList<>();
  private final Queue<Runnable> pending = new ConcurrentLinkedQueue<>();
  private final ReentrantLock delivery = new ReentrantLock();

  List<JobListener> listeners() {
    return listeners;
  }

  /** Queues an event, which is not even built if nobody listens. */
  <E> void post(Supplier<E> build, BiConsumer<JobListener, E> method) {
    if (!listeners.isEmpty()) {
      E event = build.get();
      listeners.forEach(listener -> later(() -> method.accept(listener, event)));
    }
  }

  void later(Runnable effect) {
    pending.add(effect);
  }

  /** Runs what is queued, or leaves it to the thread that is doing so. */
  void deliver() {
    while (!pending.isEmpty() && !isDelivering() && delivery.tryLock()) {
      try {
        for (Runnable effect = pending.poll(); effect != null; effect = pending.poll()) {
          runLogged(effect);
        }
      } finally {
        delivery.unlock();
      }
    }
  }

  boolean isDelivering() {
    return delivery.isHeldByCurrentThread();
  }

  private static void runLogged(Runnable effect) {
    try {
      effect.run();
    } catch (Throwable e) {
      System.getLogger("dev.paceline.rdd")
          .log(System.Logger.Level.WARNING, "A job listener failed", e);
    }
  }
}
