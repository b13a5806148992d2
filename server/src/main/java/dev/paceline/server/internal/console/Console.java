package dev.paceline.server.internal.console;

import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.server.internal.auth.Logins;
import dev.paceline.server.internal.http.Exchange;
import dev.paceline.server.internal.monitor.Activity;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the console's requests, once the server has checked their origin. Thread-safe. */
public final class Console {
  private static final int API_VERSION = 1;

  /** Only the console's own files may run, and no script may turn text into markup. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private final Logins logins;
  private final List<Route> routes = new ArrayList<>();

  private record About(
      int apiVersion,
      String version,
      @Nullable String user,
      boolean live,
      boolean queries,
      boolean notebooks) {}

  /** Without a workbench there are only the monitor's pages. */
  public Console(Logins logins, Activity activity, Optional<Workbench> workbench) {
    this.logins = logins;
    routes.add(
        Route.get(
            "/api/?",
            request ->
                new About(
                    API_VERSION,
                    Version.CURRENT.text(),
                    logins.areRequired() ? request.user() : null,
                    activity.isLive(),
                    workbench.isPresent() || !activity.queries().newestFirst().isEmpty(),
                    workbench.isPresent())));
    routes.addAll(new Assets().routes());
    // Without logins anyone may claim any name, so keeping names apart would only get in the way.
    routes.addAll(new MonitorApi(activity, logins.areRequired()).routes());
    workbench.ifPresent(notebooks -> routes.addAll(notebooks.routes()));
  }

  /** Whether a request is the console's. Avatica's clients post to the root. */
  public static boolean takes(Exchange exchange) {
    String path = exchange.path();
    return path.equals("/")
        ? !exchange.method().equals("POST")
        : Stream.of("/api", "/assets", "/console")
            .anyMatch(root -> (path + "/").startsWith(root + "/"));
  }

  /** Throws nothing. */
  public void serve(Exchange exchange) {
    exchange.setHeader("Content-Security-Policy", POLICY);
    exchange.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    exchange.setHeader("Referrer-Policy", "same-origin");
    try {
      dispatch(exchange, logins.identify(exchange));
    } catch (IOException | RuntimeException | Error e) {
      if (exchange.isStreaming()) {
        exchange.abort();
      } else {
        Refusal refusal = Refusal.of(e);
        exchange.reply(
            refusal.status(), Json.CONTENT_TYPE, Json.write(Map.of("error", refusal.getMessage())));
      }
    }
  }

  private void dispatch(Exchange exchange, String user) throws IOException {
    String method = exchange.method().equals("HEAD") ? "GET" : exchange.method();
    boolean pathExists = false;
    for (Route route : routes) {
      Matcher path = route.path().matcher(exchange.path());
      if (path.matches()) {
        if (route.method().equals(method)) {
          route.handler().answer(new Request(exchange, user, path));
          return;
        }
        pathExists = true;
      }
    }
    throw pathExists
        ? new Refusal(
            HttpResponseStatus.METHOD_NOT_ALLOWED, "This address does not take that method.")
        : Refusal.notFound("There is nothing at this address.");
  }
}
