package dev.paceline.server.internal.console;

import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.tools.MonitorProvider;
import dev.paceline.server.internal.monitor.Monitor;
import dev.paceline.server.internal.monitor.Subject;
import java.util.Optional;

/** Gives an RDD program the pages and the event log that its configuration asks for. */
public final class ContextMonitors implements MonitorProvider {
  private record Running(Monitor monitor, Optional<MonitorServer> pages) implements Attached {
    @Override
    public Optional<String> url() {
      return pages.map(MonitorServer::url);
    }

    @Override
    public void close() {
      try (monitor) {
        pages.ifPresent(MonitorServer::close);
      }
    }
  }

  @Override
  public Attached attach(Backend backend, MonitorProvider.Request request) {
    Monitor monitor =
        new Monitor(
            Subject.of(backend, request.settings()),
            Optional.ofNullable(request.eventLog()),
            warning -> System.err.println("Warning: " + warning));
    try {
      Optional<MonitorServer> pages =
          Optional.ofNullable(request.port()).map(port -> new MonitorServer(monitor, port));
      pages.ifPresent(server -> System.err.println("Monitor: " + server.url()));
      return new Running(monitor, pages);
    } catch (RuntimeException e) {
      monitor.close();
      throw e;
    }
  }
}
