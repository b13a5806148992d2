package dev.paceline.sql.internal.dialect;

import static java.util.stream.Collectors.joining;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Respells INTERVAL literals and expressions. */
final class Intervals {
  private static final Set<String> UNITS =
      Set.of(
          "YEAR",
          "QUARTER",
          "MONTH",
          "WEEK",
          "DAY",
          "HOUR",
          "MINUTE",
          "SECOND",
          "MILLISECOND",
          "MICROSECOND",
          "DECADE");

  /** The fields of a literal such as {@code '1 02:30' DAY TO MINUTE}, in their order. */
  private static final List<String> FIELDS =
      List.of("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND");

  private static final Template MULTIPLE = new Template("((?) * ?)");

  private Intervals() {}

  /** Whether the word INTERVAL that comes next starts an interval, rather than names a column. */
  static boolean follows(Cursor in) {
    int sign = in.peek(1).is("-") || in.peek(1).is("+") ? 1 : 0;
    return in.peek(1).kind() == Token.Kind.STRING
        || (!Keywords.isReserved(in.peek(1 + sign))
            && in.peek(1 + sign).kind() != Token.Kind.SYMBOL
            && unitOf(in.peek(2 + sign)).isPresent());
  }

  static List<Token> respell(Cursor in) {
    Token interval = in.next();
    if (in.peek().kind() == Token.Kind.STRING) {
      return literal(interval, literalText(in));
    }
    List<Token> count = new ArrayList<>();
    if (!Clauses.copyIf(in, count, "-")) {
      in.skip("+");
    }
    count.addAll(Operands.respell(Cursor.over(in.source(), List.of(in.next()))));
    return multiple(interval, count, unitOf(in.next()).orElseThrow());
  }

  /** So many of a unit. */
  static List<Token> multiple(Token at, List<Token> count, String unit) {
    return MULTIPLE.fill(at, count, literal(at, "1 " + unit));
  }

  private static List<Token> literal(Token at, String text) {
    return Marker.INTERVAL.call(at, List.of(Spelling.string(at, text)));
  }

  private static String literalText(Cursor in) {
    Token literal = in.next();
    String text = literal.text().strip();
    // In '5 minutes' day, the last word is an alias.
    Optional<String> first = text.matches(".*\\p{Alpha}.*") ? Optional.empty() : unit(in);
    if (first.isEmpty()) {
      return text;
    }
    if (!in.skip("TO")) {
      return text + " " + first.get();
    }
    int from = FIELDS.indexOf(first.get());
    int to = FIELDS.indexOf(unit(in).orElseThrow(() -> in.expected("a unit of time")));
    String sign = text.startsWith("-") ? "-" : "";
    String[] numbers = text.substring(sign.length()).split("[- :]+", -1);
    if (from < 0 || numbers.length != to - from + 1) {
      throw in.source()
          .error(
              ErrorCode.INVALID_DATETIME,
              "This interval does not have one number for each of its fields.",
              literal);
    }
    return IntStream.range(0, numbers.length)
        .mapToObj(i -> sign + numbers[i] + " " + FIELDS.get(from + i))
        .collect(joining(" "));
  }

  /** Reads a unit with any precision after it. */
  private static Optional<String> unit(Cursor in) {
    Optional<String> unit = unitOf(in.peek());
    if (unit.isPresent()) {
      in.next();
      if (in.peek().isParentheses()) {
        in.next();
      }
    }
    return unit;
  }

  private static Optional<String> unitOf(Token word) {
    String singular = word.upperCase().replaceFirst("S$", "");
    return Optional.of(singular)
        .filter(unit -> word.kind() == Token.Kind.WORD && UNITS.contains(unit));
  }
}
