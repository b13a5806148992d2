package dev.paceline.jdbc.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** A release of Paceline, such as {@code 1.4.2}. */
public record Version(String text) {
  public static final String PRODUCT = "Paceline";
  public static final Version CURRENT = ofThisBuild();

  public int major() {
    return part(0);
  }

  public int minor() {
    return part(1);
  }

  private int part(int index) {
    return Integer.parseInt(text.split("\\D", -1)[index]);
  }

  private static Version ofThisBuild() {
    try (InputStream in = requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
      return new Version(new String(in.readAllBytes(), UTF_8).strip());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
