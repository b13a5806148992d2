package dev.paceline.server.internal.avatica;

import dev.paceline.server.internal.http.Delivery;
import dev.paceline.server.internal.http.Exchange;

/**
 * The circumstances of one request.
 *
 * @param resends whether the client is one that sends a request again by itself
 */
record Caller(Encoding encoding, Delivery delivery, boolean resends) {
  static Caller of(Exchange exchange) {
    boolean resends =
        exchange.header("User-Agent").orElse("").contains("Apache-HttpClient")
            && !exchange.header("Connection").orElse("").equalsIgnoreCase("close");
    return new Caller(Encoding.of(exchange.body()), exchange.delivery(), resends);
  }
}
