package dev.paceline.server.internal.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.server.internal.http.Exchange;
import java.util.Base64;
import java.util.Optional;

/** A name and a password, as a client gave them. */
public record Credentials(String user, String password) {
  private static final String SCHEME = "Basic ";

  /** From a request's Authorization header. Empty unless that is of the basic scheme. */
  public static Optional<Credentials> of(Exchange exchange) {
    String header = exchange.header("Authorization").orElse("");
    if (!header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return Optional.empty();
    }
    try {
      byte[] pair = Base64.getDecoder().decode(header.substring(SCHEME.length()).strip());
      String[] parts = new String(pair, UTF_8).split(":", 2);
      return parts.length == 2
          ? Optional.of(new Credentials(parts[0], parts[1]))
          : Optional.empty();
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return user;
  }
}
