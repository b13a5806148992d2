package dev.paceline.server.internal.console;

import java.io.IOException;
import java.util.function.Function;
import java.util.regex.Pattern;

/** What answers the requests of one method whose whole path matches a pattern. */
record Route(String method, Pattern path, Handler handler) {
  /** Answers a request, or throws before it has begun to. */
  interface Handler {
    void answer(Request request) throws IOException;
  }

  static Route of(String method, String path, Handler handler) {
    return new Route(method, Pattern.compile(path), handler);
  }

  /** A route whose answer is an object, written as JSON. */
  static Route json(String method, String path, Function<Request, Object> answer) {
    return of(method, path, request -> request.replyJson(Json.write(answer.apply(request))));
  }

  static Route get(String path, Function<Request, Object> answer) {
    return json("GET", path, answer);
  }
}
