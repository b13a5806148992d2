package dev.paceline.sql.internal.resolve;

import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** The numbers, texts and parameters that are written in a query, numbered in their order. */
public final class QueryConstants {
  /** A constant that is left open. The parser takes a minus sign into the number after it. */
  public record Blank(int constant, boolean negated) {}

  private final String text;
  private final int start;
  private final int end;
  private final List<Literal> parameters;
  private final List<Token> constants = new ArrayList<>();
  private final List<Integer> offsets = new ArrayList<>();
  private final BitSet afterSign = new BitSet();
  private final BitSet afterInterval = new BitSet();
  private Token previous;
  private boolean asWritten = true;

  public QueryConstants(SqlText source, List<Token> query, List<Literal> parameters) {
    this.text = source.text();
    this.parameters = parameters;
    start = query.get(0).start();
    end = query.get(query.size() - 1).end();
    previous = new Token(Token.Kind.END, "", start, start);
    collect(query);
  }

  private void collect(List<Token> tokens) {
    for (Token token : tokens) {
      switch (token.kind()) {
        case PARENTHESES, BRACKETS, BRACES -> collect(token.children());
        case NUMBER, STRING, PARAMETER -> {
          asWritten &= token.start() >= previous.end() && token.end() <= end;
          afterSign.set(constants.size(), previous.is("-") || previous.is("+"));
          afterInterval.set(constants.size(), previous.is("INTERVAL"));
          constants.add(token);
          offsets.add(token.start());
          previous = token;
        }
        default -> previous = token;
      }
    }
  }

  /** False if there are none, or if a statement was rewritten to a query that has its own. */
  public boolean canVary() {
    return asWritten && !constants.isEmpty();
  }

  /** Equal for queries that differ only in their constants. */
  public List<Object> outline() {
    return textWithout(constant -> true);
  }

  /**
   * Equal for queries that differ only in the given constants, of which the same ones are equal.
   */
  public List<Object> shape(List<Blank> blanks, List<Literal> values) {
    BitSet open = new BitSet();
    for (Blank blank : blanks) {
      open.set(blank.constant());
    }
    List<Object> parts = textWithout(open::get);
    Map<Literal, Integer> firstUses = new HashMap<>();
    for (int i = 0; i < blanks.size(); i++) {
      firstUses.putIfAbsent(values.get(i), i);
      parts.add(blanks.get(i).constant());
      parts.add(firstUses.get(values.get(i)));
    }
    return parts;
  }

  private List<Object> textWithout(IntPredicate open) {
    List<Object> parts = new ArrayList<>();
    int from = start;
    for (int i = 0; i < constants.size(); i++) {
      Token constant = constants.get(i);
      if (open.test(i)) {
        parts.add(text.substring(from, constant.start()));
        parts.add(constant.kind());
        from = constant.end();
      } else if (constant.kind() == Token.Kind.PARAMETER) {
        parts.add(parameter(constant));
      }
    }
    parts.add(text.substring(from, end));
    return parts;
  }

  /** What this query has in the blanks of one with the same outline, if each is a plain value. */
  public Optional<List<Literal>> valuesOf(List<Blank> blanks) {
    List<Literal> values = new ArrayList<>(blanks.size());
    for (Blank blank : blanks) {
      valueOf(blank).ifPresent(values::add);
    }
    return values.size() == blanks.size() ? Optional.of(values) : Optional.empty();
  }

  /** The blank for a value that was parsed from between two offsets, if it is surely that one. */
  Optional<Blank> blankFor(Literal value, int from, int to) {
    int found = Collections.binarySearch(offsets, from);
    int constant = found >= 0 ? found : -found - 1;
    // The dialect reads the amount of an interval itself.
    if (constant == offsets.size() || offsets.get(constant) > to || afterInterval.get(constant)) {
      return Optional.empty();
    }
    Blank plain = new Blank(constant, false);
    Blank negated = new Blank(constant, true);
    boolean isPlain = valueOf(plain).equals(Optional.of(value));
    boolean isNegated =
        afterSign.get(constant)
            && constants.get(constant).kind() == Token.Kind.NUMBER
            && valueOf(negated).equals(Optional.of(value));
    // A zero is both, and so does not tell whether the sign before it was taken in.
    return isPlain == isNegated ? Optional.empty() : Optional.of(isPlain ? plain : negated);
  }

  Literal parameter(int index) {
    return parameters.get(index);
  }

  private Literal parameter(Token token) {
    return parameter(Integer.parseInt(token.text()));
  }

  private Optional<Literal> valueOf(Blank blank) {
    Token token = constants.get(blank.constant());
    if (token.kind() == Token.Kind.PARAMETER) {
      return Optional.of(parameter(token));
    }
    if (token.kind() == Token.Kind.STRING) {
      return Optional.of(Literal.of(token.text()));
    }
    if (token.text().contains("e") || token.text().contains("E")) {
      return Optional.empty();
    }
    BigDecimal number = new BigDecimal(token.text());
    return Constants.ifExact(blank.negated() ? number.negate() : number);
  }
}
