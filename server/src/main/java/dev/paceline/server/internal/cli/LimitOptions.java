package dev.paceline.server.internal.cli;

import dev.paceline.server.internal.session.Limits;
import java.time.Duration;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** The options that change a server's {@link Limits}. */
final class LimitOptions {
  private static final int MAX_REQUEST_MEGABYTES = 1024;

  @Option(names = "--max-request-mb", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  int requestMegabytes = Limits.DEFAULT.requestBytes() >> 20;

  @Option(names = "--max-connections", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  int connections = Limits.DEFAULT.connections();

  @Option(
      names = "--max-statements",
      paramLabel = "N",
      description = "Open on one connection. Default: ${DEFAULT-VALUE}.")
  int statements = Limits.DEFAULT.statements();

  @Option(
      names = "--max-running",
      paramLabel = "N",
      description = "Queries at work at once. Default: ${DEFAULT-VALUE}.")
  int running = Limits.DEFAULT.runningQueries();

  @Option(
      names = "--max-queued",
      paramLabel = "N",
      description = "Queries waiting behind those. Default: ${DEFAULT-VALUE}.")
  int queued = Limits.DEFAULT.queuedQueries();

  @Option(
      names = "--idle-timeout",
      paramLabel = "SECONDS",
      description = "Until an unused connection ends. Default: ${DEFAULT-VALUE}.")
  int idleSeconds = (int) Limits.DEFAULT.idleConnection().toSeconds();

  @Option(
      names = "--result-timeout",
      paramLabel = "SECONDS",
      description = "Until an unread result is dropped. Default: ${DEFAULT-VALUE}.")
  int resultSeconds = (int) Limits.DEFAULT.idleResult().toSeconds();

  Limits toLimits(Subcommand command) {
    if (IntStream.of(requestMegabytes, connections, statements, running, idleSeconds, resultSeconds)
            .anyMatch(limit -> limit < 1)
        || queued < 0
        || requestMegabytes > MAX_REQUEST_MEGABYTES) {
      throw command.wrongUsage(
          "Limits and timeouts must be positive, though --max-queued may be 0, and"
              + " --max-request-mb at most 1024.");
    }
    return new Limits(
        requestMegabytes << 20,
        connections,
        statements,
        running,
        queued,
        Duration.ofSeconds(idleSeconds),
        Duration.ofSeconds(resultSeconds),
        Limits.DEFAULT.stopGrace());
  }
}
