package dev.paceline.sql.internal.dialect;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.parser.babel.SimpleCharStream;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImplTokenManager;

/**
 * Hands respelled tokens to Calcite's parser in place of its own lexer. All of them are on line
 * one, with their offset in the source as the column.
 */
final class TokenFeed extends SqlBabelParserImplTokenManager {
  private static final Map<String, Integer> KINDS = kindsBySpelling();

  private final SqlText source;
  private final Iterator<org.apache.calcite.sql.parser.babel.Token> parserTokens;
  private final int end;

  TokenFeed(SqlText source, List<Token> tokens) {
    super(new SimpleCharStream(new StringReader(""), 1, 1, 1));
    this.source = source;
    this.end = source.text().length();
    List<org.apache.calcite.sql.parser.babel.Token> flat = new ArrayList<>();
    flatten(tokens, flat);
    parserTokens = flat.iterator();
  }

  @Override
  public org.apache.calcite.sql.parser.babel.Token getNextToken() {
    Cancellation.checkpoint();
    return parserTokens.hasNext() ? parserTokens.next() : token(EOF, "", end);
  }

  /** The parser looks two tokens ahead, so the fault may be in the one after the one it names. */
  QueryException unexpected(org.apache.calcite.sql.parser.babel.Token token) {
    int offset = token.beginColumn - 1;
    return source.error(
        ErrorCode.SYNTAX_ERROR,
        token.kind == EOF
            ? "Syntax error: the statement ends too soon."
            : "Syntax error at or just after this point.",
        offset);
  }

  private void flatten(List<Token> tokens, List<org.apache.calcite.sql.parser.babel.Token> flat) {
    for (Token token : tokens) {
      if (token.isParentheses()) {
        flat.add(token(LPAREN, "(", token.start()));
        flatten(token.children(), flat);
        flat.add(token(RPAREN, ")", token.end() - 1));
      } else {
        flat.add(converted(token));
      }
    }
  }

  private org.apache.calcite.sql.parser.babel.Token converted(Token token) {
    String text = token.text();
    if (token.kind() == Token.Kind.QUOTED_NAME && text.isEmpty()) {
      throw source.error(ErrorCode.SYNTAX_ERROR, "A name cannot be empty.", token);
    }
    return switch (token.kind()) {
      case QUOTED_NAME -> token(QUOTED_IDENTIFIER, Names.quoted(text), token.start());
      case STRING -> token(QUOTED_STRING, Names.literal(text), token.start());
      case NUMBER -> token(numberKind(text), text, token.start());
      default -> token(KINDS.getOrDefault(token.upperCase(), BEL), text, token.start());
    };
  }

  private static int numberKind(String text) {
    if (text.contains("e") || text.contains("E")) {
      return APPROX_NUMERIC_LITERAL;
    }
    return text.contains(".") ? DECIMAL_NUMERIC_LITERAL : UNSIGNED_INTEGER_LITERAL;
  }

  private static org.apache.calcite.sql.parser.babel.Token token(
      int kind, String image, int offset) {
    var token = new org.apache.calcite.sql.parser.babel.Token();
    token.kind = kind;
    token.image = image;
    token.beginLine = 1;
    token.endLine = 1;
    token.beginColumn = offset + 1;
    token.endColumn = offset + 1;
    return token;
  }

  private static Map<String, Integer> kindsBySpelling() {
    Map<String, Integer> kinds = new HashMap<>();
    for (int kind = 0; kind < tokenImage.length; kind++) {
      String image = tokenImage[kind];
      if (image.startsWith("\"")) {
        kinds.putIfAbsent(image.substring(1, image.length() - 1), kind);
      }
    }
    return kinds;
  }
}
