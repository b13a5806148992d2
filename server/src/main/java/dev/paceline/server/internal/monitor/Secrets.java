package dev.paceline.server.internal.monitor;

import java.util.regex.Pattern;

/** Keeps passwords and keys off the monitor's pages and out of the event log. */
final class Secrets {
  private static final String HIDDEN = "********";
  private static final String WORDS =
      "secret|passw(?:or)?d|token|credential|(?:access|account|api|private)[._-]?key";
  private static final Pattern SECRET_NAME = Pattern.compile("(?i)" + WORDS);

  /** As in SET s3_secret = 'x', password => 'x', ;password=x and ://user:x@host. */
  private static final Pattern SECRET_VALUE =
      Pattern.compile(
          "(?i)((?:"
              + WORDS
              + ")[\\w.]{0,40}+(?:[\"']?\\s*+(?:=>|=|:|TO\\b)\\s*+|\\s++)')(?:[^']++|'')*+"
              + "|((?:"
              + WORDS
              + ")[\\w.]{0,40}+=)[^\\s;&',>]++"
              + "|(://[^\\s/:@]{1,200}+:)[^\\s/@]{1,200}+(?=@)");

  private Secrets() {}

  static String valueOf(String name, String value) {
    return SECRET_NAME.matcher(name).find() ? HIDDEN : hiddenIn(value);
  }

  static String hiddenIn(String text) {
    return SECRET_VALUE.matcher(text).replaceAll("$1$2$3" + HIDDEN);
  }
}
