package dev.paceline.server.internal.console;

import dev.paceline.error.QueryException;
import dev.paceline.server.internal.auth.Logins;
import dev.paceline.server.internal.http.Exchange;
import dev.paceline.server.internal.http.HttpServer;
import dev.paceline.server.internal.http.OriginGuard;
import dev.paceline.server.internal.monitor.Activity;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Consumer;

/** The monitor's pages alone, for an RDD program or an event log: on loopback, with no login. */
public final class MonitorServer implements AutoCloseable {
  private static final int PORTS_TRIED = 16;
  private static final int MAX_PORT = 65_535;
  private static final int MAX_REQUEST_BYTES = 1 << 16;
  private static final int MAX_SOCKETS = 256;

  private final HttpServer http;

  /** Takes the next port if one is in use, as several programs may well run at once. */
  public MonitorServer(Activity activity, int port) {
    Console console = new Console(Logins.of(null), activity, Optional.empty());
    http =
        listen(
            port,
            Math.min(MAX_PORT, port + PORTS_TRIED - 1),
            exchange ->
                OriginGuard.objection(exchange, true)
                    .ifPresentOrElse(
                        objection -> exchange.reply(HttpResponseStatus.FORBIDDEN, objection),
                        () -> console.serve(exchange)));
  }

  public String url() {
    return "http://localhost:" + http.port() + "/";
  }

  @Override
  public void close() {
    http.close();
  }

  private static HttpServer listen(int firstPort, int lastPort, Consumer<Exchange> handler) {
    for (int port = firstPort; ; port++) {
      InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
      try {
        return new HttpServer(
            new HttpServer.Options(address, null, MAX_REQUEST_BYTES, MAX_SOCKETS), handler);
      } catch (QueryException e) {
        if (port == lastPort) {
          throw new QueryException(
              e.code(),
              "The monitor cannot listen on any port from %d to %d. Choose another, or 0 for any free one."
                  .formatted(firstPort, lastPort),
              e);
        }
      }
    }
  }
}
