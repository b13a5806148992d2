package dev.paceline.server.internal.avatica;

import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.server.internal.http.Delivery;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.avatica.remote.Service;

/**
 * A statement's latest execution and its answer, kept so that a resent request does not run again.
 *
 * <p>The protocol does not number requests, and a program may well run the same INSERT twice. Only
 * the first one's socket tells the cases apart. If it closed before the answer was sent, the answer
 * was lost. If it closed just after, and the client is one that keeps its sockets open and resends,
 * the answer was lost on the way.
 */
record LastExecution(
    List<Command> commands,
    Supplier<Service.Response> answer,
    boolean gaveRows,
    Delivery delivery,
    long answeredNanos) {
  /** A client resends at once, if at all. */
  private static final Duration RESEND_WINDOW = Duration.ofSeconds(5);

  /** A resend may arrive just before word that the first socket has closed. */
  private static final Duration CLOSE_LAG = Duration.ofMillis(100);

  boolean isResentAs(List<Command> request, Caller caller) {
    if (!commands.equals(request) || System.nanoTime() - answeredNanos > RESEND_WINDOW.toNanos()) {
      return false;
    }
    return delivery.wasCutOff() || (!gaveRows && caller.resends() && delivery.isInDoubt(CLOSE_LAG));
  }

  /** The same answer, on its way again. */
  LastExecution resentOn(Delivery next) {
    return new LastExecution(commands, answer, gaveRows, next, System.nanoTime());
  }
}
