package dev.paceline.server.internal.testing;

/** The ways to reach a server. */
public enum Client {
  OURS("jdbc:paceline://127.0.0.1:%d"),
  PROTOBUF("jdbc:avatica:remote:url=http://127.0.0.1:%d;serialization=protobuf"),
  JSON("jdbc:avatica:remote:url=http://127.0.0.1:%d");

  private final String url;

  Client(String url) {
    this.url = url;
  }

  public String url(int port) {
    return url.formatted(port);
  }
}
