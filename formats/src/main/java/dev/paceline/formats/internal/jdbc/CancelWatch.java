package dev.paceline.formats.internal.jdbc;

import dev.paceline.rdd.task.JobCancelledException;
import dev.paceline.rdd.task.TaskContext;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Cancels a statement once its task has been cancelled. The task cannot: it may be waiting on the
 * driver's socket, which no interrupt reaches, for as long as the other database works.
 */
final class CancelWatch implements AutoCloseable {
  private static final long POLL_MILLIS = 100;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final TaskContext task;
  private final Statement statement;

  private CancelWatch(TaskContext task, Statement statement) {
    this.task = task;
    this.statement = statement;
  }

  /** Watches until the task ends. */
  static void start(TaskContext task, Statement statement) {
    CancelWatch watch = new CancelWatch(task, statement);
    task.addTaskCompletionListener(watch);
    Thread thread = new Thread(watch::run, "paceline-jdbc-watch");
    thread.setDaemon(true);
    thread.start();
  }

  /** It goes on asking, as a driver ignores a request that comes between two of its calls. */
  private void run() {
    try {
      while (!closed.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        try {
          task.checkCancelled();
        } catch (JobCancelledException e) {
          statement.cancel();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (SQLException | RuntimeException ignored) {
      // The driver cannot cancel, or the statement is closed. Either way the task ends by itself.
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
