package dev.paceline.server.internal.session;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Lets so many queries work at once, queues so many more in order, and refuses the rest. */
final class Admission {
  private final Limits limits;
  private final Queue<CompletableFuture<Boolean>> queue = new ArrayDeque<>();
  private int running;

  Admission(Limits limits) {
    this.limits = limits;
  }

  /** Does the work in its turn. The signal ends the wait. */
  <T> T run(CancelSignal signal, Supplier<T> work) {
    CompletableFuture<Boolean> turn = enter();
    signal.onCancel(reason -> giveUp(turn));
    if (!turn.join()) {
      throw requireNonNull(signal.reason());
    }
    try {
      return work.get();
    } finally {
      leave();
    }
  }

  synchronized int running() {
    return running;
  }

  synchronized int queued() {
    return queue.size();
  }

  private synchronized CompletableFuture<Boolean> enter() {
    if (running < limits.runningQueries()) {
      running++;
      return CompletableFuture.completedFuture(true);
    }
    if (queue.size() >= limits.queuedQueries()) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "The server is busy: %d queries are running and %d are queued, which is the limit. Try"
                  .formatted(running, queue.size())
              + " again later.");
    }
    CompletableFuture<Boolean> turn = new CompletableFuture<>();
    queue.add(turn);
    return turn;
  }

  private synchronized void giveUp(CompletableFuture<Boolean> turn) {
    if (queue.removeIf(waiting -> waiting == turn)) {
      turn.complete(false);
    }
  }

  private synchronized void leave() {
    CompletableFuture<Boolean> next = queue.poll();
    if (next == null) {
      running--;
    } else {
      next.complete(true);
    }
  }
}
