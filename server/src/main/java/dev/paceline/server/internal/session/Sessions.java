package dev.paceline.server.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.RequestedSettings;
import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;

/** All open sessions. Thread-safe. */
public final class Sessions {
  private static final Duration DRAIN_CHECK_INTERVAL = Duration.ofMillis(50);

  private final SessionSource source;
  private final Limits limits;
  private final QueryLog log;
  private final LongSupplier nanoClock;
  private final Admission admission;
  private final Semaphore places;
  private final Set<ServedSession> open = ConcurrentHashMap.newKeySet();
  private volatile boolean stopping;

  /** What is going on right now. */
  public record Load(int connections, int openQueries, int running, int queued) {}

  public Sessions(SessionSource source, Limits limits, QueryLog log, LongSupplier nanoClock) {
    this.source = source;
    this.limits = limits;
    this.log = log;
    this.nanoClock = nanoClock;
    this.admission = new Admission(limits);
    this.places = new Semaphore(limits.connections());
  }

  /** A full server makes room by ending a session whose client has probably gone. */
  public ServedSession open(String user, RequestedSettings settings) {
    checkNotStopping();
    if (places.availablePermits() == 0) {
      open.stream()
          .filter(session -> session.idleTime().compareTo(limits.idleResult()) > 0)
          .min(Comparator.comparingLong(ServedSession::lastUsed))
          .ifPresent(ServedSession::close);
    }
    if (!places.tryAcquire()) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "The server has %d connections, which is the limit. Close some, or raise"
                  .formatted(limits.connections())
              + " --max-connections.");
    }
    try {
      ServedSession session = new ServedSession(this, user, source.open(user, settings));
      open.add(session);
      return session;
    } catch (RuntimeException | Error e) {
      places.release();
      throw e;
    }
  }

  public Limits limits() {
    return limits;
  }

  public Load load() {
    int queries = open.stream().mapToInt(ServedSession::openQueries).sum();
    return new Load(open.size(), queries, admission.running(), admission.queued());
  }

  /** Ends the results and sessions that have gone unused for too long. */
  public void expireIdle() {
    for (ServedSession session : open) {
      session.expireUnreadResults();
      if (session.idleTime().compareTo(limits.idleConnection()) > 0) {
        session.close();
      }
    }
  }

  /** Refuses new work, gives running queries the grace period, then ends every session. */
  public void stop() {
    stopping = true;
    long deadline = System.nanoTime() + limits.stopGrace().toNanos();
    try {
      while (load().openQueries() > 0 && System.nanoTime() - deadline < 0) {
        Thread.sleep(DRAIN_CHECK_INTERVAL.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    open.forEach(session -> session.close(stoppingError()));
  }

  void checkNotStopping() {
    if (stopping) {
      throw stoppingError();
    }
  }

  void closed(ServedSession session) {
    if (open.remove(session)) {
      places.release();
    }
  }

  Admission admission() {
    return admission;
  }

  QueryLog log() {
    return log;
  }

  long now() {
    return nanoClock.getAsLong();
  }

  private static QueryException stoppingError() {
    return new QueryException(ErrorCode.CONNECTION_FAILED, "The server is shutting down.");
  }
}
