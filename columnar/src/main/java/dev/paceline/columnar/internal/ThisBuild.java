package dev.paceline.columnar.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** What Maven wrote into the jar. It is here as the engine and the driver share no other module. */
public final class ThisBuild {
  public static final String VERSION = readVersion();

  private ThisBuild() {}

  private static String readVersion() {
    try (InputStream in = requireNonNull(ThisBuild.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
