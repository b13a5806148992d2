package dev.paceline.server.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.server.internal.auth.UserFile;
import dev.paceline.server.internal.serve.Server;
import dev.paceline.server.internal.session.Limits;
import dev.paceline.server.internal.session.SessionSource;
import dev.paceline.server.internal.session.Sessions;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A real server on a free loopback port, with a log to read and a clock to move. */
public final class TestServer implements AutoCloseable {
  private final BlockingQueue<String> log = new LinkedBlockingQueue<>();
  private final AtomicLong clock = new AtomicLong();
  private final Server server;

  public TestServer(SessionSource engine) {
    this(engine, limits(1024, 256, 64, 256, Duration.ZERO), null, null);
  }

  public TestServer(SessionSource engine, Limits limits, UserFile users, SslContext tls) {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    server =
        new Server(engine, new Server.Options(address, users, tls, limits, log::add, clock::get));
  }

  public static Limits limits(
      int connections, int statements, int running, int queued, Duration stopGrace) {
    return new Limits(
        1 << 20,
        connections,
        statements,
        running,
        queued,
        Limits.DEFAULT.idleConnection(),
        Limits.DEFAULT.idleResult(),
        stopGrace);
  }

  public int port() {
    return server.port();
  }

  public Sessions.Load load() {
    return server.sessions().load();
  }

  public Connection connect(Client client) throws SQLException {
    return DriverManager.getConnection(client.url(port()));
  }

  public String nextLogLine() throws InterruptedException {
    return log.poll(30, TimeUnit.SECONDS);
  }

  public void letTimePass(Duration time) {
    clock.addAndGet(time.toNanos());
    server.sessions().expireIdle();
  }

  /** Sends a request with exactly the given headers, and returns the whole response. */
  public String http(String methodAndPath, byte[] body, String... headers) throws IOException {
    List<String> lines = new ArrayList<>(List.of(methodAndPath + " HTTP/1.1"));
    lines.addAll(List.of(headers));
    if (lines.stream().noneMatch(line -> line.startsWith("Host:"))) {
      lines.add("Host: localhost:" + port());
    }
    lines.addAll(List.of("Content-Length: " + body.length, "Connection: close", "", ""));
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port())) {
      socket.getOutputStream().write(String.join("\r\n", lines).getBytes(UTF_8));
      socket.getOutputStream().write(body);
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  public String get(String path, String... headers) throws IOException {
    return http("GET " + path, new byte[0], headers);
  }

  /** Posts an Avatica request, written with single quotes for double. */
  public String post(String json, String... headers) throws IOException {
    return http("POST /", json.replace('\'', '"').getBytes(UTF_8), headers);
  }

  @Override
  public void close() {
    server.close();
  }
}
