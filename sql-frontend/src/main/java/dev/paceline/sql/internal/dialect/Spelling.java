package dev.paceline.sql.internal.dialect;

import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;

/** Makes the tokens of respelled queries, where a word is always a keyword and a name is quoted. */
final class Spelling {
  private Spelling() {}

  static Token word(Token at, String keyword) {
    return at.replacedBy(Token.Kind.WORD, keyword);
  }

  static Token symbol(Token at, String symbol) {
    return at.replacedBy(Token.Kind.SYMBOL, symbol);
  }

  static List<Token> string(Token at, String text) {
    return List.of(at.replacedBy(Token.Kind.STRING, text));
  }

  static Token parentheses(Token at, List<Token> children) {
    return at.replacedBy(Token.Kind.PARENTHESES, "(").withChildren(children);
  }

  static List<Token> call(Token at, String function, List<List<Token>> arguments) {
    return List.of(
        at.replacedBy(Token.Kind.QUOTED_NAME, function),
        parentheses(at, Template.commaSeparated(arguments)));
  }
}
