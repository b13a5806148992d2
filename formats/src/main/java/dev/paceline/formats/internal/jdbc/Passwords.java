package dev.paceline.formats.internal.jdbc;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the passwords in a JDBC URL, or in a statement that has one. */
public final class Passwords {
  /** As an option, as a URL's property, before a host, and in Oracle's form. */
  private static final Pattern PASSWORD =
      Pattern.compile(
          "(?i)(?<![?&;:\\w])password[\"']?+\\s*+(?:=>|:=|=)?+\\s*+(?:'((?:[^']++|'')*+)|\"([^\"]*+)|([^\\s,)']++))"
              + "|[?&;:]\\w{0,20}(?:password|pwd|secret|token)=(\\{[^}]*+|(?:[^&;']++|'')*+)"
              + "|://[^/:@'\\s]*+:([^@/'\\s]*+)@"
              + "|:(?:thin|oci):[^/@'\\s]++/([^@'\\s]*+)@");

  private static final Pattern URL = Pattern.compile("(?i)jdbc:");
  private static final Pattern VARIABLE_OPTION = Pattern.compile("(?i)password_env");

  private Passwords() {}

  public static boolean areIn(String text) {
    return !masked(text).equals(text);
  }

  /** The text with stars over its passwords. It keeps its length, so that offsets into it hold. */
  public static String masked(String text) {
    if (text.indexOf(':') < 0 || !URL.matcher(text).find()) {
      return text;
    }
    char[] masked = text.toCharArray();
    Matcher found =
        PASSWORD.matcher(
            VARIABLE_OPTION.matcher(text).replaceAll("_".repeat("password_env".length())));
    while (found.find()) {
      for (int group = 1; group <= found.groupCount(); group++) {
        if (found.start(group) >= 0) {
          Arrays.fill(masked, found.start(group), found.end(group), '*');
        }
      }
    }
    return new String(masked);
  }

  /** For logs and plans, which should not tell even a password's length. */
  public static String hidden(String text) {
    String masked = masked(text);
    return masked.equals(text)
        ? text
        : masked.replaceAll("(?<!\\()\\*++(?! )|\\*{2,}+", "********");
  }
}
