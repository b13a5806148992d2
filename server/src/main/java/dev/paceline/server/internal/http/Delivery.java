package dev.paceline.server.internal.http;

import dev.paceline.jdbc.internal.service.CancelSignal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** What became of one answer, as far as its socket tells. Thread-safe. */
public final class Delivery {
  /** True if the socket closed after this request, false if another request came first. */
  private final CompletableFuture<Boolean> wasLast = new CompletableFuture<>();

  private boolean answered;
  private boolean cutOff;
  private Runnable onCutOff = () -> {};

  Delivery() {}

  /** Sets what to do if the socket closes before the answer is complete. Runs it now if it has. */
  public void onCutOff(Runnable action) {
    synchronized (this) {
      if (!cutOff) {
        onCutOff = action;
        return;
      }
    }
    action.run();
  }

  /** A signal that fires upon a cut-off, in place of any other action. */
  public CancelSignal untilCutOff() {
    CancelSignal signal = new CancelSignal();
    onCutOff(signal::cancel);
    return signal;
  }

  /** Whether the client cannot have got the whole answer. */
  public synchronized boolean wasCutOff() {
    return cutOff;
  }

  /**
   * Whether the socket has closed, or soon does, without a request to show that the answer came.
   */
  public boolean isInDoubt(Duration patience) {
    return wasLast.copy().completeOnTimeout(false, patience.toNanos(), TimeUnit.NANOSECONDS).join();
  }

  synchronized boolean isAnswered() {
    return answered;
  }

  synchronized void answered() {
    answered = true;
    onCutOff = () -> {};
  }

  void followedUp() {
    wasLast.complete(false);
  }

  synchronized void socketClosed(Executor workers) {
    cutOff = !answered;
    if (cutOff) {
      workers.execute(onCutOff);
    }
    wasLast.complete(true);
  }
}
