package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.metrics.JobListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Tells a context's listeners of events, one at a time and in order, on a thread of its own. */
final class Listeners {
  final List<JobListener> all = new CopyOnWriteArrayList<>();

  /** The thread ends when it is idle, so there is nothing to close. */
  private final ThreadPoolExecutor delivery =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          InSpark.threads("paceline-events"));

  /** Queues an event, which is not even built if nobody listens. */
  <E> void post(Supplier<E> build, BiConsumer<JobListener, E> method) {
    if (!all.isEmpty()) {
      E event = build.get();
      all.forEach(listener -> afterEvents(() -> method.accept(listener, event)));
    }
  }

  void afterEvents(Runnable effect) {
    delivery.execute(
        () -> {
          try {
            effect.run();
          } catch (Throwable e) {
            System.getLogger("dev.paceline.rdd")
                .log(System.Logger.Level.WARNING, "A job listener failed", e);
          }
        });
  }
}
