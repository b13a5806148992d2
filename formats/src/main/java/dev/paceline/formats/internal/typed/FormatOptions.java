package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.text.Excerpt;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads the options of a format, with one wording for those that make no sense. */
public final class FormatOptions {
  private FormatOptions() {}

  /** Refuses any option that is not among the known ones. */
  public static void check(String subject, Set<String> given, List<String> known) {
    for (String name : given) {
      if (!known.contains(name)) {
        throw new QueryException(
            ErrorCode.INVALID_ARGUMENT,
            "%s has no option \"%s\".%s The options are %s."
                .formatted(subject, name, NearNames.hint(name, known), String.join(", ", known)));
      }
    }
  }

  public static boolean flag(Map<String, String> options, String name, boolean otherwise) {
    String value = options.getOrDefault(name, Boolean.toString(otherwise));
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "true", "1", "yes", "on" -> true;
      case "false", "0", "no", "off" -> false;
      default -> throw invalid(name, value, "true or false");
    };
  }

  public static int number(Map<String, String> options, String name, int otherwise, int max) {
    String value = options.getOrDefault(name, Integer.toString(otherwise));
    if (!value.matches("[1-9]\\d{0,8}") || Integer.parseInt(value) > max) {
      throw invalid(name, value, "a whole number from 1 to " + max);
    }
    return Integer.parseInt(value);
  }

  /** One of the choices, of which the first is the default. */
  public static String choice(Map<String, String> options, String name, String... choices) {
    String value = options.getOrDefault(name, choices[0]);
    if (!List.of(choices).contains(value.toLowerCase(Locale.ROOT))) {
      throw invalid(name, value, "'" + String.join("' or '", choices) + "'");
    }
    return value.toLowerCase(Locale.ROOT);
  }

  public static QueryException invalid(String name, String value, String expected) {
    return new QueryException(
        ErrorCode.INVALID_ARGUMENT,
        "The option %s cannot be '%s'. Give %s.".formatted(name, Excerpt.of(value), expected));
  }
}
