package dev.paceline.sql.internal.syntax;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.jdbc.Passwords;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The text of one statement, and where in its script it starts, so that an error can name the line
 * and column that the user sees.
 */
public record SqlText(String text, int firstLine, int firstColumn) {
  /** How much of a long line an error shows on each side of the fault. */
  private static final int EXCERPT_REACH = 60;

  public static SqlText of(String text) {
    return new SqlText(text, 1, 1);
  }

  /**
   * Cuts a script at its semicolons, and drops the parts that hold only comments. An unclosed quote
   * or comment runs to the end, and fails when its statement is reached.
   */
  public static List<SqlText> statementsOf(String script) {
    List<SqlText> statements = new ArrayList<>();
    int line = 1;
    int lineStart = 0;
    int counted = 0;
    for (Lexer.Range range : Lexer.statementRanges(of(script))) {
      for (; counted < range.start(); counted++) {
        if (script.charAt(counted) == '\n') {
          line++;
          lineStart = counted + 1;
        }
      }
      String text = script.substring(range.start(), range.end());
      statements.add(new SqlText(text, line, range.start() - lineStart + 1));
    }
    return statements;
  }

  /** The text from the first of the tokens to the last. */
  public String spanning(List<Token> tokens) {
    return text.substring(tokens.get(0).start(), tokens.get(tokens.size() - 1).end());
  }

  public QueryException error(ErrorCode code, String message, Token at) {
    return error(code, message, at.start());
  }

  /** An error whose message ends with the line and column, and the line itself over a caret. */
  public QueryException error(ErrorCode code, String message, int offset) {
    int at = Math.min(offset, text.length());
    int lineStart = text.lastIndexOf('\n', at - 1) + 1;
    int lineEnd = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
    long line = firstLine + text.chars().limit(at).filter(c -> c == '\n').count();
    int column = text.codePointCount(lineStart, at) + (lineStart == 0 ? firstColumn : 1);

    int from = Math.max(lineStart, at - EXCERPT_REACH);
    int to = Math.min(lineEnd, at + EXCERPT_REACH);
    String before = (from > lineStart ? "..." : "") + Passwords.masked(text).substring(from, at);
    String after = Passwords.masked(text).substring(at, to) + (to < lineEnd ? "..." : "");
    String excerpt = (before + after).replaceAll("\\p{Cntrl}", " ").stripTrailing();
    String indent = " ".repeat(before.codePointCount(0, before.length()));
    return new QueryException(
        code,
        message
            + "\nAt line "
            + line
            + ", column "
            + column
            + ":\n  "
            + excerpt
            + "\n  "
            + indent
            + "^");
  }

  /** Runs a step that knows nothing of the text, and adds the place to its error. */
  public <T> T at(int offset, Supplier<T> step) {
    try {
      return step.get();
    } catch (QueryException e) {
      throw error(e.code(), e.getMessage(), offset);
    }
  }
}
