package dev.paceline.server.internal.console;

import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import dev.paceline.server.internal.http.Exchange;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * The files of the pages: our own, and under /assets/lib those of libraries, from their WebJars.
 */
final class Assets {
  private static final String OWN = "/dev/paceline/server/internal/console/web/";

  /** No part starts with a dot, so a path cannot climb. */
  private static final String FILE = "((?:[\\w-]+/){0,4}[\\w-][\\w.-]{0,60}\\.(js|css|svg))";

  private static final Map<String, String> CONTENT_TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml");

  List<Route> routes() {
    return List.of(
        Route.of("GET", "/", request -> send(request, OWN + "index.html", "html")),
        Route.of(
            "GET",
            "/assets/lib/(codemirror|chart\\.js|marked)/" + FILE,
            request -> send(request, folderOf(request.part(1)) + request.part(2), request.part(3))),
        Route.of(
            "GET",
            "/assets/" + FILE,
            request -> send(request, OWN + request.part(1), request.part(2))));
  }

  /** A WebJar's folder is named by its version, which only the build should have to know. */
  private static String folderOf(String library) throws IOException {
    Properties artifact = new Properties();
    artifact.load(
        new ByteArrayInputStream(
            read("/META-INF/maven/org.webjars.npm/" + library + "/pom.properties")));
    return "/META-INF/resources/webjars/" + library + "/" + artifact.getProperty("version") + "/";
  }

  private static void send(Request request, String resource, String extension) throws IOException {
    byte[] content = read(resource);
    String tag = "\"" + Hashing.murmur3_128().hashBytes(content) + "\"";
    Exchange exchange = request.exchange();
    exchange.setHeader("ETag", tag);
    exchange.setHeader("Cache-Control", "private, no-cache");
    boolean known = exchange.header("If-None-Match").filter(tag::equals).isPresent();
    exchange.reply(
        known ? HttpResponseStatus.NOT_MODIFIED : HttpResponseStatus.OK,
        requireNonNull(CONTENT_TYPES.get(extension)),
        known ? new byte[0] : content);
  }

  private static byte[] read(String resource) throws IOException {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw Refusal.notFound("There is no such file.");
      }
      return in.readAllBytes();
    }
  }
}
