package dev.paceline.server.internal.http;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.Locale;
import java.util.Optional;

/**
 * Keeps web pages of other origins out. A browser names the page in Origin; and a page that has
 * pointed its own name at this machine still carries that name in Host.
 */
public final class OriginGuard {
  private OriginGuard() {}

  /** Why the request must be refused, if it must. */
  public static Optional<String> objection(Exchange exchange, boolean boundToLoopback) {
    String host = exchange.header("Host").orElse("").toLowerCase(Locale.ROOT);
    if (boundToLoopback && !isLoopback(host)) {
      return Optional.of("This server listens on loopback. Address it as localhost or 127.0.0.1.");
    }
    return exchange
        .header("Origin")
        .filter(origin -> !origin.equalsIgnoreCase("http://" + host))
        .filter(origin -> !origin.equalsIgnoreCase("https://" + host))
        .map(origin -> "Web pages of other origins may not use this server.");
  }

  /** Looks up no name, as the answer would be the page's to choose. */
  private static boolean isLoopback(String hostAndPort) {
    String host = hostAndPort.replaceFirst(":\\d+$", "");
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
    return literal == null ? host.equals("localhost") : literal.isLoopbackAddress();
  }
}
