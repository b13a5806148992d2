package dev.paceline.sql.internal.syntax;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** How names compare and how they are written. Names match in any case, quoted or not. */
public final class Names {
  private Names() {}

  /** Equal for two names that match. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /**
   * Equal also for names that differ only in what stands between their words, so that {@code
   * start_station} can find "Start Station".
   */
  public static String looseKey(String name) {
    StringBuilder loose = new StringBuilder();
    boolean gap = false;
    for (int c : key(name).codePoints().toArray()) {
      if (Character.isLetterOrDigit(c)) {
        loose.append(gap && !loose.isEmpty() ? "_" : "").appendCodePoint(c);
      }
      gap = !Character.isLetterOrDigit(c);
    }
    return loose.isEmpty() ? name : loose.toString();
  }

  /** False only if the one matches in no way the other, or the other with a file's extension. */
  public static boolean startAlike(String one, String other) {
    String first = firstWord(one);
    String second = firstWord(other);
    return first.isEmpty() || second.isEmpty() || first.equals(second);
  }

  /** Empty if the name starts with anything but a letter or a digit. */
  private static String firstWord(String name) {
    String key = key(name);
    int end = 0;
    while (end < key.length() && Character.isLetterOrDigit(key.charAt(end))) {
      end++;
    }
    return key.substring(0, end);
  }

  /** The names that match best: exactly, else in any case, else loosely. */
  public static List<String> matching(String typed, Collection<String> names) {
    if (names.contains(typed)) {
      return List.of(typed);
    }
    List<String> inAnyCase = equalBy(Names::key, typed, names);
    return inAnyCase.isEmpty() ? equalBy(Names::looseKey, typed, names) : inAnyCase;
  }

  /** The names in order, with {@code _1}, {@code _2} and so on added to those that repeat. */
  public static List<String> distinct(List<String> names) {
    Set<String> taken = new HashSet<>();
    Map<String, Integer> repeats = new HashMap<>();
    List<String> result = new ArrayList<>();
    for (String name : names) {
      String candidate = name;
      while (!taken.add(key(candidate))) {
        candidate = name + "_" + repeats.merge(key(name), 1, Integer::sum);
      }
      result.add(candidate);
    }
    return result;
  }

  /** Checks a table's name that comes from elsewhere than a statement. */
  public static String required(String name) {
    if (name.isEmpty()) {
      throw new QueryException(ErrorCode.INVALID_ARGUMENT, "A table's name cannot be empty.");
    }
    return name;
  }

  public static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  private static List<String> equalBy(
      UnaryOperator<String> key, String typed, Collection<String> names) {
    String wanted = key.apply(typed);
    return names.stream().filter(name -> key.apply(name).equals(wanted)).toList();
  }
}
