package dev.paceline.server.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** Calls a console on this machine, as a user whose password is the name, or as nobody. */
record WebClient(String url, String user) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** The body is sent as JSON, or as it is if it is text. */
  HttpResponse<String> send(String method, String path, Object body, String... headers) {
    byte[] bytes = body instanceof String text ? text.getBytes(UTF_8) : Json.write(body);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(PATIENCE)
            .method(method, HttpRequest.BodyPublishers.ofByteArray(bytes));
    if (user != null) {
      request.header(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString((user + ":" + user).getBytes(UTF_8)));
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    try {
      return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  int status(String method, String path) {
    return send(method, path, "").statusCode();
  }

  JsonNode call(String method, String path, Object body) {
    HttpResponse<String> response = send(method, path, body);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Json.read(response.body().getBytes(UTF_8), JsonNode.class);
  }

  JsonNode get(String path) {
    return call("GET", path, "");
  }

  JsonNode await(String path, Predicate<JsonNode> condition) {
    Instant deadline = Instant.now().plus(PATIENCE);
    JsonNode answer = get(path);
    while (!condition.test(answer)) {
      assertThat(Instant.now()).as("Still %s", answer).isBefore(deadline);
      LockSupport.parkNanos(20_000_000);
      answer = get(path);
    }
    return answer;
  }

  static Predicate<JsonNode> inState(String... states) {
    return work -> List.of(states).contains(work.path("state").asText());
  }
}
