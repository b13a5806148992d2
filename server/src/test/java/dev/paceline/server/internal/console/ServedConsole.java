package dev.paceline.server.internal.console;

import dev.paceline.server.internal.auth.UserFile;
import dev.paceline.server.internal.engine.EngineService;
import dev.paceline.server.internal.monitor.Monitor;
import dev.paceline.server.internal.notebook.NotebookStore;
import dev.paceline.server.internal.serve.Server;
import dev.paceline.server.internal.session.Limits;
import dev.paceline.sql.internal.session.Engine;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** A real engine behind a real server with its console, and a clock to move. */
final class ServedConsole implements AutoCloseable {
  /** Takes hours, in little memory. */
  static final String LONG_QUERY =
      "SELECT count(*) FROM range(100000000000000) r(n) WHERE n % 7 = 8";

  private final AtomicLong clock = new AtomicLong();
  private final Engine engine;
  private final Monitor monitor;
  private final Server server;

  /** The users are null for a server without logins. */
  ServedConsole(Path data, Path notebooks, UserFile users, Limits limits) {
    engine = Engine.open(data, Map.of("threads", "2"));
    monitor = Monitor.of(engine, Optional.empty(), warning -> {});
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    server =
        new Server(
            EngineService.forRemoteUsers(engine, false),
            new Server.Options(address, users, null, limits, line -> {}, clock::get),
            Optional.of(
                new Workbench.Parts(monitor, new NotebookStore(notebooks, Optional.of(data)))));
  }

  int port() {
    return server.port();
  }

  String url() {
    return "http://127.0.0.1:" + port() + "/";
  }

  void letTimePass(Duration time) {
    clock.addAndGet(time.toNanos());
    server.expireIdle();
  }

  @Override
  public void close() {
    server.close();
    monitor.close();
    engine.close();
  }
}
