package dev.paceline.plan.internal.function.pattern;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the structure of a regular expression: its groups, choices and repeats. What a single
 * character may be is left as source text, an <i>atom</i>, for RE2/J to judge. Malformed patterns
 * are read somehow, as RE2/J refuses them afterwards.
 */
final class RegexSyntax {
  static final int UNBOUNDED = -1;

  private static final int MAX_DEPTH = 100;

  /** A part of a pattern. */
  sealed interface Node {}

  record Atom(String source) implements Node {}

  /** One of {@code ^ $ b B}. */
  record Assertion(char kind) implements Node {}

  record Sequence(List<Node> items) implements Node {}

  record Choice(List<Node> options) implements Node {}

  record Group(int number, Node body) implements Node {}

  record Repeat(Node body, int min, int max, boolean greedy) implements Node {}

  private final String pattern;
  private final StringBuilder flags = new StringBuilder();
  private final Node root;
  private int at;
  private int groups;
  private boolean unusual;

  RegexSyntax(String pattern) {
    this.pattern = pattern;
    while (pattern.startsWith("(?i)", at) || pattern.startsWith("(?s)", at)) {
      flags.append(pattern, at, at + 4);
      at += 4;
    }
    root = choice(0);
  }

  Node root() {
    return root;
  }

  /** The flags that start the pattern, and so hold for every atom. */
  String flags() {
    return flags.toString();
  }

  /** Whether the pattern has something that the tree does not show, such as flags in its middle. */
  boolean isUnusual() {
    return unusual;
  }

  /** About how many steps a node has once its repeats are written out. */
  static double size(Node node) {
    if (node instanceof Sequence sequence) {
      return 1 + sequence.items.stream().mapToDouble(RegexSyntax::size).sum();
    } else if (node instanceof Choice choice) {
      return choice.options.stream().mapToDouble(option -> 1 + size(option)).sum();
    } else if (node instanceof Group group) {
      return 2 + size(group.body);
    } else if (node instanceof Repeat repeat) {
      return (1 + size(repeat.body)) * Math.max(repeat.min + 1, repeat.max);
    }
    return 1;
  }

  private static boolean mayBeEmpty(Node node) {
    if (node instanceof Sequence sequence) {
      return sequence.items.stream().allMatch(RegexSyntax::mayBeEmpty);
    } else if (node instanceof Choice choice) {
      return choice.options.stream().anyMatch(RegexSyntax::mayBeEmpty);
    } else if (node instanceof Group group) {
      return mayBeEmpty(group.body);
    } else if (node instanceof Repeat repeat) {
      return repeat.min == 0 || mayBeEmpty(repeat.body);
    }
    return node instanceof Assertion;
  }

  private Node choice(int depth) {
    if (depth > MAX_DEPTH) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "A regular expression may nest groups at most " + MAX_DEPTH + " deep.");
    }
    List<Node> options = new ArrayList<>();
    do {
      List<Node> items = new ArrayList<>();
      while (at < pattern.length() && peek() != '|' && (peek() != ')' || depth == 0)) {
        items.add(repeated(single(depth)));
      }
      options.add(new Sequence(items));
    } while (take('|'));
    return new Choice(options);
  }

  private Node repeated(Node body) {
    int from = at;
    int min;
    int max;
    if (take('{')) {
      min = number();
      max = take(',') ? number() : min;
      if (min < 0 || !take('}')) {
        at = from;
        return body;
      }
    } else if (take('*') || take('+') || take('?')) {
      min = pattern.charAt(from) == '+' ? 1 : 0;
      max = pattern.charAt(from) == '?' ? 1 : UNBOUNDED;
    } else {
      return body;
    }
    // Engines differ in what a loop captures when a round of it matches nothing.
    unusual |= max == UNBOUNDED && mayBeEmpty(body);
    return new Repeat(body, min, max, !take('?'));
  }

  /** A count, or -1 if there is none. One with a leading zero is plain text to RE2. */
  private int number() {
    int from = at;
    while (at - from < 8 && peek() >= '0' && peek() <= '9') {
      at++;
    }
    unusual |= at - from > 1 && pattern.charAt(from) == '0';
    return at == from ? -1 : Integer.parseInt(pattern, from, at, 10);
  }

  private Node single(int depth) {
    int from = at;
    if (take('(')) {
      return group(depth);
    } else if (take('^') || take('$')) {
      return new Assertion(pattern.charAt(from));
    } else if (take('[')) {
      skipClass();
    } else if (take('\\')) {
      int assertion = "AzbB".indexOf(peek());
      skipEscape();
      if (assertion >= 0) {
        return new Assertion("^$bB".charAt(assertion));
      }
    } else {
      skipCharacter();
    }
    return new Atom(pattern.substring(from, at));
  }

  private Node group(int depth) {
    boolean captures = !take('?');
    if (!captures && (take('P') || peek() == '<')) {
      skipPast(">");
      captures = true;
    } else if (!captures && !take(':')) {
      unusual = true;
    }
    int number = captures ? ++groups : 0;
    Node body = choice(depth + 1);
    take(')');
    return captures ? new Group(number, body) : body;
  }

  private void skipClass() {
    take('^');
    take(']');
    while (at < pattern.length() && !take(']')) {
      if (pattern.startsWith("[:", at) && pattern.indexOf(":]", at) > 0) {
        skipPast(":]");
      } else if (take('\\')) {
        skipEscape();
      } else {
        skipCharacter();
      }
    }
  }

  private void skipEscape() {
    char kind = peek();
    skipCharacter();
    unusual |= kind == 'Q' || Character.isDigit(kind);
    if (kind == 'Q') {
      skipPast("\\E");
    } else if ("pPx".indexOf(kind) >= 0 && peek() == '{') {
      skipPast("}");
    } else if ("pPx".indexOf(kind) >= 0) {
      at = Math.min(pattern.length(), at + (kind == 'x' ? 2 : 1));
    }
  }

  private void skipCharacter() {
    at = at < pattern.length() ? pattern.offsetByCodePoints(at, 1) : at;
  }

  private void skipPast(String end) {
    int found = pattern.indexOf(end, at);
    at = found < 0 ? pattern.length() : found + end.length();
  }

  private char peek() {
    return at < pattern.length() ? pattern.charAt(at) : 0;
  }

  private boolean take(char expected) {
    boolean found = peek() == expected;
    at += found ? 1 : 0;
    return found;
  }
}
