package dev.paceline.spark.internal.driver;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;

/**
 * Runs calls into Spark. It looks classes up through the thread's context loader, and its own
 * threads inherit theirs, so that must be the loader that has Spark rather than the application's.
 */
final class InSpark {
  private static final ClassLoader LOADER = InSpark.class.getClassLoader();

  /** For work that must hold up neither a caller nor one of Spark's event loops. */
  static final ExecutorService BACKGROUND =
      Executors.newCachedThreadPool(threads("paceline-spark"));

  private InSpark() {}

  static <T> T get(Supplier<T> call) {
    Thread thread = Thread.currentThread();
    ClassLoader outer = thread.getContextClassLoader();
    thread.setContextClassLoader(LOADER);
    try {
      return call.get();
    } finally {
      thread.setContextClassLoader(outer);
    }
  }

  static void run(Runnable call) {
    get(
        () -> {
          call.run();
          return true;
        });
  }

  /** Frees something in the background. That fails only if the application has ended. */
  static void cleanUp(Runnable removal) {
    BACKGROUND.execute(
        () -> {
          try {
            removal.run();
          } catch (Exception e) {
            System.getLogger("dev.paceline.spark").log(System.Logger.Level.DEBUG, e);
          }
        });
  }

  static ThreadFactory threads(String name) {
    return work -> {
      Thread thread = new Thread(null, work, name, 0, false);
      thread.setDaemon(true);
      thread.setContextClassLoader(LOADER);
      return thread;
    };
  }
}
