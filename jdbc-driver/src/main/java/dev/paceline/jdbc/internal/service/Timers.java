package dev.paceline.jdbc.internal.service;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Timeouts, on one daemon thread that lives only while some are pending. */
public final class Timers {
  private static final long IDLE_SECONDS = 10;
  private static final long EXIT_WAIT_MILLIS = 100;

  private static @Nullable ScheduledThreadPoolExecutor timer;
  private static volatile @Nullable Thread thread;

  private Timers() {}

  /** Runs a quick action later, unless the returned future is cancelled first. */
  public static synchronized Future<?> after(Duration delay, Runnable action) {
    if (timer == null) {
      timer = new ScheduledThreadPoolExecutor(1, Timers::newThread);
      timer.setRemoveOnCancelPolicy(true);
      timer.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
      timer.allowCoreThreadTimeOut(true);
    }
    return timer.schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Ends the thread now if no timeout is pending, so that a closed driver leaves none behind. */
  public static void stopIfIdle() {
    Thread last;
    synchronized (Timers.class) {
      if (timer == null || !timer.getQueue().isEmpty()) {
        return;
      }
      timer.shutdown();
      timer = null;
      last = thread;
      thread = null;
    }
    try {
      if (last != null && !last.equals(Thread.currentThread())) {
        last.join(EXIT_WAIT_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static Thread newThread(Runnable work) {
    Thread made = new Thread(work, "paceline-timer");
    made.setDaemon(true);
    thread = made;
    return made;
  }
}
