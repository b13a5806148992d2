package dev.paceline.jdbc.internal.metadata;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * JDBC's patterns for names: {@code %} is any text, {@code _} any character, and a backslash makes
 * the next one literal. Like names in SQL they match in any case. Null matches everything.
 */
final class NamePattern {
  private static final int ANY_TEXT = -1;
  private static final int ANY_CHARACTER = -2;

  private final int[] tokens;

  NamePattern(@Nullable String pattern) {
    int[] characters = folded(pattern == null ? "%" : pattern);
    IntStream.Builder parsed = IntStream.builder();
    for (int at = 0; at < characters.length; at++) {
      int character = characters[at];
      if (character == '\\' && at + 1 < characters.length) {
        parsed.add(characters[++at]);
      } else {
        parsed.add(character == '%' ? ANY_TEXT : character == '_' ? ANY_CHARACTER : character);
      }
    }
    tokens = parsed.build().toArray();
  }

  /** Goes back only to the latest {@code %}, where a regular expression could take for ever. */
  boolean matches(String name) {
    int[] characters = folded(name);
    int token = 0;
    int wildcard = -1;
    int wildcardEnd = 0;
    for (int at = 0; at < characters.length; ) {
      boolean more = token < tokens.length;
      if (more && tokens[token] == ANY_TEXT) {
        wildcard = token++;
        wildcardEnd = at;
      } else if (more && (tokens[token] == ANY_CHARACTER || tokens[token] == characters[at])) {
        token++;
        at++;
      } else if (wildcard >= 0) {
        token = wildcard + 1;
        at = ++wildcardEnd;
      } else {
        return false;
      }
    }
    return Arrays.stream(tokens, token, tokens.length).allMatch(rest -> rest == ANY_TEXT);
  }

  private static int[] folded(String text) {
    return text.codePoints().map(Character::toLowerCase).toArray();
  }
}
