package dev.paceline.jdbc.internal.service;

import dev.paceline.columnar.internal.ThisBuild;

/** A release of Paceline, such as {@code 1.4.2}. */
public record Version(String text) {
  public static final String PRODUCT = "Paceline";
  public static final Version CURRENT = new Version(ThisBuild.VERSION);

  public int major() {
    return part(0);
  }

  public int minor() {
    return part(1);
  }

  private int part(int index) {
    return Integer.parseInt(text.split("\\D", -1)[index]);
  }
}
