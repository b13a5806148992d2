package dev.paceline.sql.internal.syntax;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Reads a list of tokens from left to right, and says what it expected where it finds otherwise.
 */
public final class Cursor {
  private final SqlText source;
  private final List<Token> tokens;
  private final Token end;
  private int position;
  private int depth;

  private Cursor(SqlText source, List<Token> tokens, Token end) {
    this.source = source;
    this.tokens = tokens;
    this.end = end;
  }

  /** Over a whole statement, or a part of one. */
  public static Cursor over(SqlText source, List<Token> tokens) {
    int end = tokens.isEmpty() ? 0 : tokens.get(tokens.size() - 1).end();
    return new Cursor(source, tokens, new Token(Token.Kind.END, "", end, end));
  }

  /** Over what stands between a pair of brackets. */
  public Cursor inside(Token brackets) {
    Token close = new Token(Token.Kind.END, ")", brackets.end() - 1, brackets.end());
    return new Cursor(source, brackets.children(), close);
  }

  public SqlText source() {
    return source;
  }

  public boolean atEnd() {
    return position == tokens.size();
  }

  public int position() {
    return position;
  }

  /** The tokens that were read since the cursor was at the given position. */
  public List<Token> since(int start) {
    return tokens.subList(start, position);
  }

  /** Reads something that nests without brackets, under the same limit as they have. */
  public <T> T nested(Supplier<T> reader) {
    if (++depth > Limits.NESTING) {
      throw pastLimit(peek().upperCase() + " may nest at most " + Limits.NESTING + " deep.");
    }
    T value = reader.get();
    depth--;
    return value;
  }

  public Token peek() {
    return peek(0);
  }

  public Token peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : end;
  }

  public Token next() {
    if (atEnd()) {
      throw expected("more");
    }
    return tokens.get(position++);
  }

  /** Whether the given words or symbols come next. */
  public boolean sees(String... spellings) {
    for (int i = 0; i < spellings.length; i++) {
      if (!peek(i).is(spellings[i])) {
        return false;
      }
    }
    return true;
  }

  /** Moves past the given words or symbols, if all of them come next. */
  public boolean skip(String... spellings) {
    boolean seen = sees(spellings);
    position += seen ? spellings.length : 0;
    return seen;
  }

  public boolean skipOneOf(String... spellings) {
    return Stream.of(spellings).anyMatch(spelling -> skip(spelling));
  }

  public void expect(String... spellings) {
    for (String spelling : spellings) {
      if (!skip(spelling)) {
        throw expected(Character.isLetter(spelling.charAt(0)) ? spelling : '"' + spelling + '"');
      }
    }
  }

  public Token expect(Token.Kind kind, String what) {
    if (peek().kind() != kind) {
      throw expected(what);
    }
    return next();
  }

  public void expectEnd() {
    if (!atEnd()) {
      throw expected(end.describe());
    }
  }

  public Token name(String what) {
    if (!peek().isName()) {
      throw expected(what);
    }
    if (peek().text().isEmpty()) {
      throw source.error(
          ErrorCode.SYNTAX_ERROR, "A name cannot be empty. Put text in single quotes.", peek());
    }
    return next();
  }

  /** The tokens before the next one that passes the test, or all that are left. */
  public List<Token> until(Predicate<Token> stop) {
    int start = position;
    while (!atEnd() && !stop.test(peek())) {
      position++;
    }
    return tokens.subList(start, position);
  }

  /** The same, where there must be at least one token. */
  public List<Token> until(Predicate<Token> stop, String what) {
    List<Token> taken = until(stop);
    if (taken.isEmpty()) {
      throw expected(what);
    }
    return taken;
  }

  public List<Token> rest() {
    return until(token -> false);
  }

  public List<Token> rest(String what) {
    return until(token -> false, what);
  }

  /** Reads the items of a list in parentheses, which may be empty or end with a comma. */
  public <T> List<T> list(Function<Cursor, T> item) {
    Cursor items = inside(expect(Token.Kind.PARENTHESES, "\"(\""));
    List<T> values = new ArrayList<>();
    while (!items.atEnd()) {
      values.add(item.apply(items));
      if (!items.atEnd() && !items.skip(",")) {
        throw items.expected("\",\" or \")\"");
      }
    }
    return values;
  }

  public QueryException expected(String what) {
    return source.error(
        ErrorCode.SYNTAX_ERROR,
        "Syntax error: expected " + what + " but found " + peek().describe() + ".",
        peek());
  }

  public QueryException pastLimit(String sentence) {
    return source.error(ErrorCode.LIMIT_EXCEEDED, sentence, peek());
  }

  /** Refuses what comes next, by name. */
  public QueryException unsupported(String sentence) {
    return source.error(ErrorCode.NOT_SUPPORTED, sentence, peek());
  }
}
