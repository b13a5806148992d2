package dev.paceline.plan.internal.function.text;

import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A format of PostgreSQL's {@code to_char} for numbers. Java's own pads and overflows otherwise.
 */
public final class NumberPattern {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(FM)?([^90,.A-Z]*)((?:[90][90,G]*)?)(?:([.D])([90]*))?([^90,.A-Z]*)",
          Pattern.CASE_INSENSITIVE);

  private final boolean padded;
  private final String prefix;
  private final String whole;
  private final boolean hasPoint;
  private final String fraction;
  private final String suffix;

  private NumberPattern(Matcher parts) {
    padded = parts.group(1) == null;
    prefix = parts.group(2);
    whole = parts.group(3).replaceAll("[Gg]", ",");
    hasPoint = parts.group(4) != null;
    fraction = hasPoint ? parts.group(5) : "";
    suffix = parts.group(6);
  }

  public static NumberPattern of(Text format) {
    Matcher parts = SYNTAX.matcher(format.toString());
    if (!parts.matches()) {
      throw Failures.invalid(
          "to_char cannot write a number as %s. Use 9, 0, commas and a point, as in 'FM$999,990.00'."
              .formatted(Failures.quote(format)));
    }
    return new NumberPattern(parts);
  }

  public static String write(BigDecimal value, NumberPattern pattern) {
    return pattern.spell(value.setScale(pattern.fraction.length(), RoundingMode.HALF_UP));
  }

  private String spell(BigDecimal value) {
    String places = whole.replace(",", "");
    String decimals =
        value
            .abs()
            .remainder(BigDecimal.ONE)
            .add(BigDecimal.ONE)
            .toPlainString()
            .replaceFirst("^1\\.?", "");
    while (!padded && decimals.length() > fraction.lastIndexOf('0') + 1 && decimals.endsWith("0")) {
      decimals = decimals.substring(0, decimals.length() - 1);
    }
    String digits = value.abs().toBigInteger().toString();
    if (digits.equals("0") && !decimals.isEmpty()) {
      digits = "";
    }
    String number;
    if (digits.length() > places.length()) {
      number = (whole + (hasPoint ? "." + fraction : "")).replaceAll("[90]", "#");
    } else {
      int least = places.contains("0") ? places.length() - places.indexOf('0') : 0;
      number =
          grouped("0".repeat(Math.max(0, least - digits.length())) + digits)
              + (hasPoint ? "." + decimals : "");
    }
    String signed = (value.signum() < 0 ? "-" : "") + number;
    int width = 1 + whole.length() + (hasPoint ? 1 + fraction.length() : 0);
    return prefix + " ".repeat(padded ? width - signed.length() : 0) + signed + suffix;
  }

  private String grouped(String digits) {
    StringBuilder reversed = new StringBuilder();
    for (int place = whole.length() - 1, left = digits.length(); left > 0; place--) {
      reversed.append(whole.charAt(place) == ',' ? ',' : digits.charAt(--left));
    }
    return reversed.reverse().toString();
  }
}
