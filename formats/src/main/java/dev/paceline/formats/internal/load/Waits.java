package dev.paceline.formats.internal.load;

import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.rdd.internal.lineage.Cancellation;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/**
 * What a load waits for. Each wait ends in an error that names the table if its query is cancelled.
 */
final class Waits {
  private static final long LOCK_POLL_MILLIS = 20;

  private Waits() {}

  static void forLock(Lock lock, String location) {
    Cancellation cancellation = Cancellation.current();
    try {
      while (!lock.tryLock(LOCK_POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        if (cancellation != null && cancellation.isCancelled()) {
          throw FileErrors.cancelled(location);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw FileErrors.cancelled(location);
    }
  }

  /** Until any further change to a file would show in its stamp. */
  static void forNextTick(TableFile file, String location) {
    try {
      file.stamp().awaitNextTick();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw FileErrors.cancelled(location);
    }
  }
}
