package dev.paceline.server.internal.console;

import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.server.internal.http.Exchange;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.regex.MatchResult;

/** An exchange with a known user, and the groups of its route's pattern. */
record Request(Exchange exchange, String user, MatchResult path) {
  String part(int group) {
    return path.group(group);
  }

  <T> T body(Class<T> type) {
    return Json.read(exchange.body(), type);
  }

  /** A signal that fires if the client goes away before it has its answer. */
  CancelSignal untilCutOff() {
    return exchange.delivery().untilCutOff();
  }

  void replyJson(byte[] json) {
    exchange.reply(HttpResponseStatus.OK, Json.CONTENT_TYPE, json);
  }
}
