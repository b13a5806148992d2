package dev.paceline.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Pattern;

/** Makes a file's text fit to stand in a message. */
public final class Excerpt {
  private static final int MAX_CHARACTERS = 60;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private Excerpt() {}

  public static String of(byte[] bytes, int from, int to) {
    return of(new String(bytes, from, Math.min(to - from, 4 * (MAX_CHARACTERS + 1)), UTF_8));
  }

  /** The start of the text, with spaces for line breaks and a terminal's control codes. */
  public static String of(String text) {
    String start =
        text.codePointCount(0, text.length()) <= MAX_CHARACTERS
            ? text
            : text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS)) + "...";
    return CONTROL.matcher(start).replaceAll(" ");
  }
}
