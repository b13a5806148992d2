package dev.paceline.server.internal.auth;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Slows guessing. Attempts for one name from one address take turns, and a failure holds the turn
 * for a time that doubles with each failure in a row, so guessing in parallel gains nothing.
 * Thread-safe.
 */
final class LoginThrottle {
  private static final Duration FIRST_DELAY = Duration.ofMillis(250);
  private static final int MAX_DOUBLINGS = 4;
  private static final Duration MAX_WAIT = Duration.ofSeconds(15);
  private static final int MAX_WAITING = 256;
  private static final int MAX_REMEMBERED = 10_000;

  private final Consumer<Duration> pause;
  private final Semaphore waiting = new Semaphore(MAX_WAITING);
  private final LinkedHashMap<String, Turn> turns = new LinkedHashMap<>(16, 0.75f, true);

  private static final class Turn {
    final ReentrantLock lock = new ReentrantLock(true);
    int failures;
  }

  LoginThrottle(Consumer<Duration> pause) {
    this.pause = pause;
  }

  /** Runs a check in its turn, and returns its verdict: late, if that is false. */
  boolean attempt(InetAddress client, String user, BooleanSupplier check) {
    if (!waiting.tryAcquire()) {
      throw busy();
    }
    try {
      Turn turn = turn(client.getHostAddress() + " " + user);
      if (!turn.lock.tryLock(MAX_WAIT.toSeconds(), TimeUnit.SECONDS)) {
        throw busy();
      }
      try {
        turn.failures = check.getAsBoolean() ? 0 : turn.failures + 1;
        if (turn.failures > 0) {
          pause.accept(FIRST_DELAY.multipliedBy(1L << Math.min(turn.failures - 1, MAX_DOUBLINGS)));
        }
        return turn.failures == 0;
      } finally {
        turn.lock.unlock();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw busy();
    } finally {
      waiting.release();
    }
  }

  static void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized Turn turn(String key) {
    if (turns.size() == MAX_REMEMBERED) {
      turns.remove(turns.keySet().iterator().next());
    }
    return turns.computeIfAbsent(key, unused -> new Turn());
  }

  private static QueryException busy() {
    return new QueryException(
        ErrorCode.AUTHENTICATION_FAILED, "Too many logins have failed. Try again in a minute.");
  }
}
