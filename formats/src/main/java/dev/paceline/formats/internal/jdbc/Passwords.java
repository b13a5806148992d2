package dev.paceline.formats.internal.jdbc;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the passwords in a URL, or in a statement that has one, to keep them from being shown. */
public final class Passwords {
  private static final String STARS = "********";
  private static final String TEXT = "'((?:[^']++|'')*+)";
  private static final String SECRET_WORDS =
      "secret|passw(?:or)?d|token|credential|(?:access|account|api|private)[._-]?key";

  // In each of these patterns, whichever group takes part is a secret.

  /** Its value may be a bare word, but not the next keyword of SELECT password FROM t. */
  private static final Pattern OPTION =
      Pattern.compile(
          "(?i)(?<![?&;:\\w])password\\b[\"']?+\\s*+(?:(?:=>|:=|=)?+\\s*+(?:"
              + TEXT
              + "|\"([^\"]*+))|(?:=>|:=|=)\\s*+([^\\s,)']++)|(?!FROM\\b|AS\\b)([^\\s,)']++))");

  /** As a property, before a host, and in Oracle's form. */
  private static final Pattern IN_URL =
      Pattern.compile(
          "(?i)[?&;:]\\w{0,20}(?:password|pwd|secret|token)=(\\{[^}]*+|(?:[^&;']++|'')*+)"
              + "|://[^/:@'\\s]*+:([^@/'\\s]*+)@"
              + "|:(?:thin|oci):[^/@'\\s]++/([^@'\\s]*+)@");

  /** As in SET s3_secret = 'x' and -Dapi.key=x. It also takes the literal of WHERE token = 'x'. */
  private static final Pattern NAMED_LIKE_A_SECRET =
      Pattern.compile(
          "(?i)(?:"
              + SECRET_WORDS
              + ")[\\w.]{0,40}+(?:(?:[\"']?\\s*+(?:=>|=|:|TO\\b)\\s*+|\\s++)"
              + TEXT
              + "|=([^\\s;&',>]++))");

  private static final Pattern SECRET_NAME = Pattern.compile("(?i)" + SECRET_WORDS);
  private static final Pattern JDBC_URL = Pattern.compile("(?i)jdbc:");

  private Passwords() {}

  /** Whether a definition has the password of another database, and so must not be stored. */
  public static boolean areIn(String text) {
    return JDBC_URL.matcher(text).find() && !find(text, patternsFor(text)).isEmpty();
  }

  /** The text with stars over its passwords. It keeps its length, so that offsets into it hold. */
  public static String masked(String text) {
    char[] masked = text.toCharArray();
    find(text, patternsFor(text)).stream().forEach(index -> masked[index] = '*');
    return new String(masked);
  }

  /** For logs and plans, which should not tell even a password's length. */
  public static String hidden(String text) {
    return hide(text, find(text, patternsFor(text)));
  }

  /** For what many people see: also hides any value whose name suggests a key or a token. */
  public static String hiddenWithSecrets(String text) {
    BitSet secrets = find(text, patternsFor(text));
    secrets.or(find(text, List.of(NAMED_LIKE_A_SECRET)));
    return hide(text, secrets);
  }

  /** The same for the value of a setting. */
  public static String hiddenWithSecrets(String name, String value) {
    return SECRET_NAME.matcher(name).find() ? STARS : hiddenWithSecrets(value);
  }

  private static List<Pattern> patternsFor(String text) {
    if (text.indexOf(':') >= 0 && JDBC_URL.matcher(text).find()) {
      return List.of(OPTION, IN_URL);
    }
    return text.contains("://") ? List.of(IN_URL) : List.of();
  }

  /** The indexes of the secrets' characters. */
  private static BitSet find(String text, List<Pattern> patterns) {
    BitSet secrets = new BitSet();
    for (Pattern pattern : patterns) {
      for (Matcher found = pattern.matcher(text); found.find(); ) {
        for (int group = 1; group <= found.groupCount(); group++) {
          if (found.start(group) >= 0) {
            secrets.set(found.start(group), found.end(group));
          }
        }
      }
    }
    return secrets;
  }

  private static String hide(String text, BitSet secrets) {
    if (secrets.isEmpty()) {
      return text;
    }
    StringBuilder shown = new StringBuilder();
    int end = 0;
    for (int start = secrets.nextSetBit(0); start >= 0; start = secrets.nextSetBit(end)) {
      shown.append(text, end, start).append(STARS);
      end = secrets.nextClearBit(start);
    }
    return shown.append(text, end, text.length()).toString();
  }
}
