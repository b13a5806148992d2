package dev.paceline.sql.internal.syntax;

import java.util.ArrayList;
import java.util.List;

/**
 * Makes tokens from a pattern of SQL with holes. What fills a hole is never lexed again, so a
 * user's text cannot change the shape of the result, and errors in it keep their places.
 */
public final class Template {
  private final List<Token> pattern;

  /** Each {@code ?} in the pattern is a hole; so is {@code $1}, which may stand more than once. */
  public Template(String pattern) {
    this.pattern = Lexer.tokens(SqlText.of(pattern));
  }

  /**
   * The pattern's own tokens take the place of {@code at}. That must not be a literal if the
   * pattern has one in a condition: plans are reused by the places of a query's constants.
   */
  @SafeVarargs
  public final List<Token> fill(Token at, List<Token>... fillings) {
    List<List<Token>> copied = new ArrayList<>();
    for (List<Token> filling : fillings) {
      copied.add(filling);
    }
    return fillWith(at, copied);
  }

  public List<Token> fillWith(Token at, List<List<Token>> fillings) {
    return fill(pattern, at, fillings);
  }

  /** The tokens of SQL that was stored, such as a column's default. It can have no holes. */
  public static List<Token> literally(String sql, Token at) {
    return new Template(sql).fill(at);
  }

  /** Puts a comma between each two of the parts. */
  public static List<Token> commaSeparated(List<List<Token>> parts) {
    List<Token> joined = new ArrayList<>();
    for (List<Token> part : parts) {
      if (!joined.isEmpty()) {
        joined.add(joined.get(joined.size() - 1).replacedBy(Token.Kind.SYMBOL, ","));
      }
      joined.addAll(part);
    }
    return joined;
  }

  private static List<Token> fill(List<Token> pattern, Token at, List<List<Token>> fillings) {
    List<Token> filled = new ArrayList<>();
    for (Token token : pattern) {
      if (token.kind() == Token.Kind.PARAMETER) {
        filled.addAll(fillings.get(Integer.parseInt(token.text())));
      } else {
        Token placed = at.replacedBy(token.kind(), token.text());
        filled.add(placed.withChildren(fill(token.children(), at, fillings)));
      }
    }
    return filled;
  }
}
