package dev.paceline.sql.internal.session;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * Gives a statement that nests deeply the stack that it needs. Parsing and planning recurse over
 * it, and the caller's thread may have a small stack, or have used much of it.
 */
final class DeepStatements {
  /** Several times what the limits on nesting need. Only the part that is used takes memory. */
  private static final long STACK_BYTES = 128L << 20;

  private static final int LONG_TEXT = 4_000;
  private static final int MANY_OPERATORS = 100;

  private DeepStatements() {}

  /**
   * Runs {@code here} on this thread if that has room for it, and else {@code elsewhere} on
   * another.
   */
  static <T> T run(String sql, Supplier<T> here, Supplier<T> elsewhere) {
    if (mayNestDeeply(sql)) {
      return onLargeStack(elsewhere);
    }
    try {
      return here.get();
    } catch (StackOverflowError e) {
      // A short statement may read deep views. Nothing has taken effect by the time they are
      // planned.
      return onLargeStack(elsewhere);
    }
  }

  private static boolean mayNestDeeply(String sql) {
    return sql.length() > LONG_TEXT
        || sql.chars().filter(c -> "([+-*/%".indexOf(c) >= 0).count() > MANY_OPERATORS;
  }

  private static <T> T onLargeStack(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = new Thread(null, task, "paceline-deep-statement", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get();
        } catch (InterruptedException e) {
          // The work ends as it would have on this thread.
          interrupted = true;
          thread.interrupt();
        }
      }
    } catch (ExecutionException e) {
      throw Failures.explain(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
