package dev.paceline.sql.internal.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A word, literal or symbol of a statement, or a pair of brackets with all that is between them.
 *
 * @param text without quotes and escapes; for a parameter, its index from zero
 * @param start the offset of its first character
 * @param end the offset after its last character
 */
public record Token(Kind kind, String text, int start, int end, List<Token> children) {
  /** The kinds of token. */
  public enum Kind {
    /** A name or a keyword: which of the two depends on its neighbours. */
    WORD,
    /** A name in double quotes or backquotes. */
    QUOTED_NAME,
    STRING,
    NUMBER,
    PARAMETER,
    SYMBOL,
    /** The inside of a comment that starts with a plus. */
    HINT,
    PARENTHESES,
    BRACKETS,
    BRACES,
    /** What lies past the last token of a list. */
    END
  }

  public Token(Kind kind, String text, int start, int end) {
    this(kind, text, start, end, List.of());
  }

  /** How many values the parameters among some tokens take. */
  public static int countParameters(List<Token> tokens) {
    int count = 0;
    for (Token token : tokens) {
      count =
          Math.max(
              count,
              token.kind == Kind.PARAMETER
                  ? Integer.parseInt(token.text) + 1
                  : countParameters(token.children));
    }
    return count;
  }

  /** Whether this is the given symbol, or the given word in any case and without quotes. */
  public boolean is(String spelling) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equalsIgnoreCase(spelling);
  }

  /** Whether this is one of the given symbols and upper-case words. */
  public boolean isIn(Set<String> spellings) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && spellings.contains(upperCase());
  }

  public boolean isName() {
    return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
  }

  public boolean isParentheses() {
    return kind == Kind.PARENTHESES;
  }

  public String upperCase() {
    return text.toUpperCase(Locale.ROOT);
  }

  /** A token that a rewrite makes up, at the place of this one. */
  public Token replacedBy(Kind otherKind, String otherText) {
    return new Token(otherKind, otherText, start, end);
  }

  /** The same name in a form that is never a keyword. */
  public Token quoted() {
    return replacedBy(Kind.QUOTED_NAME, text);
  }

  public Token withChildren(List<Token> others) {
    return new Token(kind, text, start, end, others);
  }

  /** How an error message refers to the token. */
  public String describe() {
    return switch (kind) {
      case END -> text.isEmpty() ? "the end of the statement" : '"' + text + '"';
      case STRING -> "a text literal";
      case PARAMETER -> "a parameter";
      case HINT -> "a hint";
      default -> '"' + text + '"';
    };
  }
}
