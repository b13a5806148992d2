package dev.paceline.server.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.paceline.server.internal.console.MonitorServer;
import dev.paceline.server.internal.monitor.EventLog;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Serves the monitor's pages from an event log until it is told to stop. */
@Command(
    name = "history",
    description = "Show an event log in the browser.",
    footer = {"  paceline serve --data examples/data --event-log logs", "  paceline history logs"})
final class HistoryCommand extends Subcommand {

  @Parameters(paramLabel = "LOG", description = "An event log, or a folder for its newest one.")
  @Nullable Path path;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "18080 by default; 0 for any free one.")
  int port = 18_080;

  HistoryCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws InterruptedException {
    checkPort(port);
    EventLog log = EventLog.open(requireNonNull(path));
    try (MonitorServer server = new MonitorServer(log, port)) {
      CountDownLatch stop = stopSignal();
      streams.err().println("Showing " + log.file() + " at " + server.url());
      stop.await();
    }
    return 0;
  }
}
