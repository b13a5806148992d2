package dev.paceline.sql.internal.settings;

import dev.paceline.rdd.internal.remote.Masters;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes the values of settings. A refusal's message is the form that was wanted. */
public final class SettingValues {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) *(?:([kmgt])(i?))?b?", Pattern.CASE_INSENSITIVE);
  private static final String PREFIXES = "KMGT";

  private SettingValues() {}

  public static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "on", "yes", "1" -> true;
      case "false", "off", "no", "0" -> false;
      default -> throw new IllegalArgumentException("true or false");
    };
  }

  static int count(String text, int max) {
    long value = text.matches("\\d{1,10}") ? Long.parseLong(text) : 0;
    if (value < 1 || value > max) {
      throw new IllegalArgumentException("a whole number from 1 to " + max);
    }
    return (int) value;
  }

  /** As in DuckDB, a MB is a million bytes and a MiB is 2^20. */
  static long bytes(String text) {
    Matcher size = SIZE.matcher(text);
    if (!size.matches()) {
      throw new IllegalArgumentException("a size such as 0, 500MB or 2GiB");
    }
    BigDecimal bytes = new BigDecimal(size.group(1));
    if (size.group(2) != null) {
      int power = PREFIXES.indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
      bytes = bytes.multiply(BigDecimal.valueOf(size.group(3).isEmpty() ? 1000 : 1024).pow(power));
    }
    return bytes.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
  }

  /** In the largest unit that keeps the value exact. */
  static String printBytes(long bytes) {
    for (int power = PREFIXES.length(); power > 0 && bytes > 0; power--) {
      long binary = 1L << (10 * power);
      long decimal = (long) Math.pow(1000, power);
      char prefix = PREFIXES.charAt(power - 1);
      if (bytes % decimal == 0) {
        return Long.toString(bytes / decimal) + prefix + "B";
      }
      if (bytes % binary == 0) {
        return Long.toString(bytes / binary) + prefix + "iB";
      }
    }
    return Long.toString(bytes);
  }

  static Path folder(String text) {
    if (text.isEmpty() || text.contains("\0")) {
      throw new IllegalArgumentException("the path of a folder");
    }
    return Path.of(text).toAbsolutePath();
  }

  static String master(String text) {
    return Masters.parse(text).orElseThrow(() -> new IllegalArgumentException(Masters.FORMS));
  }
}
