package dev.paceline.jdbc.internal.service;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** A JDBC URL with its properties, of which those in the URL win. Names match in any case. */
public final class ConnectionUrl {
  public static final String PREFIX = "jdbc:paceline:";
  public static final int DEFAULT_PORT = 8765;

  private final String location;
  private final Map<DriverProperty, String> own = new EnumMap<>(DriverProperty.class);
  private final RequestedSettings settings;
  private final StringBuilder withoutPassword;

  private ConnectionUrl(String url, Properties properties) {
    List<String> parts = List.of(url.substring(PREFIX.length()).split(";", -1));
    location = parts.get(0);
    withoutPassword = new StringBuilder(PREFIX + location);
    Map<String, String> offered = new HashMap<>();
    for (String name : properties.stringPropertyNames()) {
      offered.put(name.toLowerCase(Locale.ROOT), properties.getProperty(name));
    }
    properties.forEach((name, value) -> offered.put(lowerCase(name), value.toString()));
    Map<String, String> stated = new LinkedHashMap<>();
    for (String part : parts.subList(1, parts.size())) {
      if (!part.isBlank()) {
        addStated(part, stated);
      }
    }
    for (DriverProperty property : DriverProperty.values()) {
      for (Map<String, String> source : List.of(offered, stated)) {
        String value = source.remove(property.propertyName());
        if (value != null && !value.isEmpty()) {
          own.put(property, value);
        }
      }
    }
    settings = new RequestedSettings(stated, offered);
  }

  public static ConnectionUrl parse(String url, @Nullable Properties properties) {
    return new ConnectionUrl(url, properties == null ? new Properties() : properties);
  }

  public boolean isRemote() {
    return location.startsWith("//");
  }

  /** The folder, which may be empty, or {@code //host:port}. */
  public String location() {
    return location;
  }

  public Optional<String> get(DriverProperty property) {
    return Optional.ofNullable(own.get(property));
  }

  public RequestedSettings settings() {
    return settings;
  }

  /** The URL without its password. */
  @Override
  public String toString() {
    return withoutPassword.toString();
  }

  private void addStated(String part, Map<String, String> stated) {
    int equals = part.indexOf('=');
    if (equals < 1) {
      // The part is not quoted, as it may be the tail of a password.
      throw new QueryException(
          ErrorCode.CONNECTION_FAILED,
          "A property in the URL is not of the form ;name=value. Pass a value that holds a"
              + " semicolon as a connection property instead.");
    }
    String name = lowerCase(part.substring(0, equals).strip());
    stated.put(name, part.substring(equals + 1));
    if (!name.equals(DriverProperty.PASSWORD.propertyName())) {
      withoutPassword.append(';').append(part);
    }
  }

  private static String lowerCase(Object name) {
    return name.toString().toLowerCase(Locale.ROOT);
  }
}
