package dev.paceline.server.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.wire.Call;
import dev.paceline.server.internal.arrow.ArrowEndpoint;
import dev.paceline.server.internal.auth.Logins;
import dev.paceline.server.internal.auth.UserFile;
import dev.paceline.server.internal.avatica.AvaticaEndpoint;
import dev.paceline.server.internal.console.Console;
import dev.paceline.server.internal.console.Workbench;
import dev.paceline.server.internal.http.Exchange;
import dev.paceline.server.internal.http.HttpServer;
import dev.paceline.server.internal.http.OriginGuard;
import dev.paceline.server.internal.session.Failures;
import dev.paceline.server.internal.session.Limits;
import dev.paceline.server.internal.session.QueryLog;
import dev.paceline.server.internal.session.SessionSource;
import dev.paceline.server.internal.session.Sessions;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Serves an engine's sessions to our driver, Avatica clients and browsers, until it is closed. */
public final class Server implements AutoCloseable {
  private final boolean boundToLoopback;
  private final QueryLog log;
  private final Logins logins;
  private final Sessions sessions;
  private final ArrowEndpoint arrow;
  private final AvaticaEndpoint avatica;
  private final Optional<Workbench> workbench;
  private final Optional<Console> console;
  private final HttpServer http;
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("paceline-expiry", true));

  /**
   * How to serve.
   *
   * @param address with port zero for any free one
   * @param users null to admit everyone
   * @param tls null for plain HTTP
   * @param log takes a line for each query, from any thread
   * @param nanoClock the time by which idle state expires
   */
  public record Options(
      InetSocketAddress address,
      @Nullable UserFile users,
      @Nullable SslContext tls,
      Limits limits,
      Consumer<String> log,
      LongSupplier nanoClock) {}

  /** A server without the web console. */
  public Server(SessionSource engine, Options options) {
    this(engine, options, Optional.empty());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The sweep lasts as long as its executor.
  public Server(SessionSource engine, Options options, Optional<Workbench.Parts> consoleParts) {
    Limits limits = options.limits();
    boundToLoopback = options.address().getAddress().isLoopbackAddress();
    log = new QueryLog(options.log());
    logins = Logins.of(options.users());
    sessions = new Sessions(engine, limits, log, options.nanoClock());
    arrow = new ArrowEndpoint(sessions, logins);
    avatica = new AvaticaEndpoint(sessions, logins);
    workbench = consoleParts.map(parts -> new Workbench(parts, sessions, options.nanoClock()));
    console = consoleParts.map(parts -> new Console(logins, parts.monitor(), workbench));
    http =
        new HttpServer(
            new HttpServer.Options(
                options.address(), options.tls(), limits.requestBytes(), limits.sockets()),
            this::handle);
    sweeper.scheduleWithFixedDelay(() -> sweep(options.log()), 1, 1, TimeUnit.SECONDS);
  }

  public int port() {
    return http.port();
  }

  public Sessions sessions() {
    return sessions;
  }

  /** Ends the results, sessions and notebook runs that have gone unused for too long. */
  public void expireIdle() {
    sessions.expireIdle();
    workbench.ifPresent(Workbench::expireIdle);
  }

  /** Stops gracefully: no new work is taken, and running queries get some time to end. */
  @Override
  public void close() {
    http.stopAccepting();
    sweeper.shutdown();
    sessions.stop();
    http.close();
    workbench.ifPresent(Workbench::close);
  }

  /** A failure that got out would end all later sweeps, and with them every timeout. */
  private void sweep(Consumer<String> lines) {
    try {
      expireIdle();
    } catch (RuntimeException | OutOfMemoryError e) {
      lines.accept("Warning: Cannot end an idle connection. " + Failures.explain(e).getMessage());
    }
  }

  private void handle(Exchange exchange) {
    try {
      Optional<String> objection = OriginGuard.objection(exchange, boundToLoopback);
      if (objection.isPresent()) {
        exchange.reply(HttpResponseStatus.FORBIDDEN, objection.get());
      } else if (console.isPresent() && Console.takes(exchange)) {
        console.get().serve(exchange);
      } else if (!exchange.method().equals("POST")) {
        show(exchange);
      } else if (exchange.path().startsWith(Call.ROOT)) {
        arrow.serve(exchange);
      } else {
        avatica.serve(exchange);
      }
    } catch (IOException | RuntimeException | Error e) {
      QueryException error = Failures.explain(e);
      exchange.reply(
          error.code() == ErrorCode.AUTHENTICATION_FAILED
              ? HttpResponseStatus.UNAUTHORIZED
              : HttpResponseStatus.INTERNAL_SERVER_ERROR,
          error.getMessage());
    }
  }

  private void show(Exchange exchange) {
    if (!exchange.method().equals("GET") && !exchange.method().equals("HEAD")) {
      exchange.reply(HttpResponseStatus.METHOD_NOT_ALLOWED, "Only GET, HEAD and POST are served.");
    } else if (exchange.path().equals("/health")) {
      exchange.reply(HttpResponseStatus.OK, "ok");
    } else if (exchange.path().equals("/metrics")) {
      logins.identify(exchange);
      String metrics = Metrics.of(sessions.load(), log.totals(), logins.failures());
      exchange.reply(HttpResponseStatus.OK, Metrics.CONTENT_TYPE, metrics.getBytes(UTF_8));
    } else {
      exchange.reply(
          HttpResponseStatus.NOT_FOUND,
          "This is a Paceline server. Connect with JDBC, or GET /, /api, /health or /metrics.");
    }
  }
}
