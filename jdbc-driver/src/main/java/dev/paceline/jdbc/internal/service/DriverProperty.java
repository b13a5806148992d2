package dev.paceline.jdbc.internal.service;

import java.util.Locale;

/** The connection properties that the driver itself reads. All others are the engine's settings. */
public enum DriverProperty {
  USER("The user's name, for a server that has users."),
  PASSWORD("The user's password."),
  SSL("true to connect over TLS."),
  SSL_CERTIFICATE("A PEM file of certificates to trust instead of the JVM's. Implies ssl=true."),
  CONNECT_TIMEOUT("The seconds to wait for a server to accept the connection. 30 by default.");

  private final String description;

  DriverProperty(String description) {
    this.description = description;
  }

  public String propertyName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String description() {
    return description;
  }
}
