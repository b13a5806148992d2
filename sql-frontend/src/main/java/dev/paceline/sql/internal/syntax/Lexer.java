package dev.paceline.sql.internal.syntax;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.lineage.Cancellation;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts SQL into tokens, and nests them by their brackets.
 *
 * <p>Calcite's own lexer takes one style of quoted name at a time, lacks {@code $1}, {@code ==},
 * {@code //} and dollar quotes, and cannot split a script that has an error further down.
 */
public final class Lexer {

  /** Longest first, so that a symbol is never taken for its own beginning. */
  private static final List<String> LONG_SYMBOLS =
      List.of(
          "!~~*", "!~~", "~~*", "!~*", "<=>", "->>", "::", ":=", "=>", "==", "<=", ">=", "<>", "!=",
          "||", "//", "**", "<<", ">>", "!~", "~*", "~~", "->");

  /** More would not fit the BigDecimal that the parser makes of a number. */
  private static final int MAX_EXPONENT_DIGITS = 8;

  record Range(int start, int end) {}

  private final SqlText source;
  private final String text;
  private int position;
  private int plainParameters;

  private Lexer(SqlText source) {
    this.source = source;
    this.text = source.text();
  }

  public static List<Token> tokens(SqlText source) {
    Lexer lexer = new Lexer(source);
    List<Token> tokens = new ArrayList<>();
    Token stop = lexer.readInto(tokens, 0);
    if (stop.kind() != Token.Kind.END) {
      throw lexer.error("This \"" + stop.text() + "\" closes nothing.", stop.start());
    }
    return tokens;
  }

  /** The first token from an offset on, for a reader of text that is only partly SQL. */
  public static Token tokenFrom(SqlText source, int offset) {
    Lexer lexer = new Lexer(source);
    lexer.position = offset;
    return lexer.next();
  }

  static List<Range> statementRanges(SqlText script) {
    Lexer lexer = new Lexer(script);
    List<Range> ranges = new ArrayList<>();
    while (true) {
      int start = lexer.position;
      int end = start;
      Token token;
      try {
        token = lexer.next();
        start = token.start();
        for (; token.kind() != Token.Kind.END && !token.is(";"); token = lexer.next()) {
          end = token.end();
        }
      } catch (QueryException unclosed) {
        ranges.add(new Range(start, lexer.text.length()));
        return ranges;
      }
      if (end > start) {
        ranges.add(new Range(start, end));
      }
      if (token.kind() == Token.Kind.END) {
        return ranges;
      }
    }
  }

  /** Reads up to a closing bracket or the end, and returns that. */
  private Token readInto(List<Token> tokens, int depth) {
    while (true) {
      Token token = next();
      if (token.kind() == Token.Kind.END || token.is(")") || token.is("]") || token.is("}")) {
        return token;
      }
      if (token.is("(")) {
        tokens.add(bracketed(Token.Kind.PARENTHESES, token, ")", depth + 1));
      } else if (token.is("[")) {
        tokens.add(bracketed(Token.Kind.BRACKETS, token, "]", depth + 1));
      } else if (token.is("{")) {
        tokens.add(bracketed(Token.Kind.BRACES, token, "}", depth + 1));
      } else if (token.kind() != Token.Kind.HINT
          || (!tokens.isEmpty() && tokens.get(tokens.size() - 1).is("SELECT"))) {
        tokens.add(token);
      }
    }
  }

  private Token bracketed(Token.Kind kind, Token open, String closer, int depth) {
    if (depth > Limits.NESTING) {
      throw source.error(
          ErrorCode.LIMIT_EXCEEDED,
          "Parentheses may nest at most "
              + Limits.NESTING
              + " deep. Use WITH to name the inner parts.",
          open);
    }
    List<Token> children = new ArrayList<>();
    Token close = readInto(children, depth);
    if (!close.is(closer)) {
      throw error("This \"" + open.text() + "\" is never closed.", open.start());
    }
    return new Token(kind, open.text(), open.start(), close.end(), children);
  }

  private Token next() {
    Cancellation.checkpoint();
    skipSpaceAndComments();
    int start = position;
    if (start == text.length()) {
      return token(Token.Kind.END, "", start);
    }
    char c = text.charAt(start);
    if (c == '\'') {
      return token(Token.Kind.STRING, quoted(c), start);
    }
    if (c == '"' || c == '`') {
      return token(Token.Kind.QUOTED_NAME, quoted(c), start);
    }
    if (isDigit(c) || (c == '.' && isDigit(charAt(start + 1)))) {
      return number();
    }
    if (c == '?' || (c == '$' && isDigit(charAt(start + 1)))) {
      return parameter();
    }
    if (text.startsWith("/*+", start)) {
      skipBlockComment();
      return token(Token.Kind.HINT, text.substring(start + 3, position - 2), start);
    }
    if (isWordStart(c)) {
      return wordOrPrefixedString();
    }
    return c == '$' ? dollarQuoted() : symbol();
  }

  private void skipSpaceAndComments() {
    while (position < text.length()) {
      if (isSpace(text.charAt(position))) {
        position++;
      } else if (text.startsWith("--", position)) {
        while (position < text.length() && charAt(position) != '\n' && charAt(position) != '\r') {
          position++;
        }
      } else if (text.startsWith("/*", position) && charAt(position + 2) != '+') {
        skipBlockComment();
      } else {
        return;
      }
    }
  }

  private void skipBlockComment() {
    int start = position;
    int depth = 0;
    do {
      if (position >= text.length()) {
        throw error("This comment is never closed.", start);
      }
      int step = text.startsWith("/*", position) ? 1 : text.startsWith("*/", position) ? -1 : 0;
      depth += step;
      position += step == 0 ? 1 : 2;
    } while (depth > 0);
  }

  private String quoted(char quote) {
    int start = position;
    StringBuilder value = new StringBuilder();
    do {
      int close = text.indexOf(quote, position + 1);
      if (close < 0) {
        throw error("This quote is never closed.", start);
      }
      value.append(text, position == start ? position + 1 : position, close);
      position = close + 1;
    } while (charAt(position) == quote);
    return value.toString();
  }

  private Token wordOrPrefixedString() {
    int start = position;
    while (isWordStart(charAt(position)) || isDigit(charAt(position)) || charAt(position) == '$') {
      position++;
    }
    Token word = token(Token.Kind.WORD, text.substring(start, position), start);
    if (charAt(position) == '\'' && (word.is("E") || word.is("N"))) {
      return token(Token.Kind.STRING, word.is("E") ? withBackslashes() : quoted('\''), start);
    }
    return word;
  }

  private String withBackslashes() {
    int start = position++;
    StringBuilder value = new StringBuilder();
    while (charAt(position) != '\'' || charAt(position + 1) == '\'') {
      if (position + 1 >= text.length()) {
        throw error("This quote is never closed.", start);
      }
      char c = text.charAt(position++);
      value.appendCodePoint(c == '\\' ? escaped() : c == '\'' ? text.charAt(position++) : c);
    }
    position++;
    return value.toString();
  }

  private int escaped() {
    char c = text.charAt(position++);
    return switch (c) {
      case 'b' -> '\b';
      case 'f' -> '\f';
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'x' -> codePoint(16, 2);
      case 'u' -> codePoint(16, 4);
      case 'U' -> codePoint(16, 8);
      case '0', '1', '2', '3' -> {
        position--;
        yield codePoint(8, 3);
      }
      default -> c;
    };
  }

  private int codePoint(int radix, int maxDigits) {
    int start = position;
    while (position < start + maxDigits && Character.digit(charAt(position), radix) >= 0) {
      position++;
    }
    long value = position == start ? -1 : Long.parseLong(text, start, position, radix);
    if (value < 0 || value > Character.MAX_CODE_POINT) {
      throw error("This escape names no character.", start - 2);
    }
    return (int) value;
  }

  private Token dollarQuoted() {
    int start = position;
    int tagEnd = start + 1;
    while (isWordStart(charAt(tagEnd))) {
      tagEnd++;
    }
    if (charAt(tagEnd) != '$') {
      return symbol();
    }
    String tag = text.substring(start, tagEnd + 1);
    int close = text.indexOf(tag, tagEnd + 1);
    if (close < 0) {
      throw error("This quote is never closed.", start);
    }
    position = close + tag.length();
    return token(Token.Kind.STRING, text.substring(tagEnd + 1, close), start);
  }

  private Token number() {
    int start = position;
    if (text.regionMatches(true, start, "0x", 0, 2)
        && Character.digit(charAt(start + 2), 16) >= 0) {
      throw error("Write hexadecimal numbers in decimal.", start);
    }
    skipDigits();
    if (charAt(position) == '.') {
      position++;
      skipDigits();
    }
    int sign = charAt(position + 1) == '+' || charAt(position + 1) == '-' ? 1 : 0;
    if ((charAt(position) | ' ') == 'e' && isDigit(charAt(position + 1 + sign))) {
      position += 1 + sign;
      int exponent = position;
      skipDigits();
      if (position - exponent > MAX_EXPONENT_DIGITS) {
        throw error("This number's exponent is too long.", start);
      }
    }
    return token(Token.Kind.NUMBER, text.substring(start, position).replace("_", ""), start);
  }

  private void skipDigits() {
    while (isDigit(charAt(position))
        || (charAt(position) == '_' && isDigit(charAt(position + 1)))) {
      position++;
    }
  }

  private Token parameter() {
    int start = position++;
    while (isDigit(charAt(position)) && position - start <= 5) {
      position++;
    }
    int number =
        position == start + 1 ? ++plainParameters : Integer.parseInt(text, start + 1, position, 10);
    if (number == 0) {
      throw error("Parameters are counted from 1.", start);
    }
    return token(Token.Kind.PARAMETER, Integer.toString(number - 1), start);
  }

  private Token symbol() {
    int start = position;
    String symbol = text.substring(start, start + 1);
    for (String candidate : LONG_SYMBOLS) {
      if (text.startsWith(candidate, start)) {
        symbol = candidate;
        break;
      }
    }
    position += symbol.length();
    return token(Token.Kind.SYMBOL, symbol, start);
  }

  private Token token(Token.Kind kind, String value, int start) {
    return new Token(kind, value, start, position);
  }

  private char charAt(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }

  private QueryException error(String message, int offset) {
    return source.error(ErrorCode.SYNTAX_ERROR, "Syntax error. " + message, offset);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Text pasted from a browser or saved by Notepad brings hard spaces and byte order marks. */
  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }

  private static boolean isWordStart(char c) {
    return c == '_' || Character.isLetter(c) || (c > 127 && !isSpace(c));
  }
}
