package dev.paceline.sql.internal.dialect;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.babel.ParseException;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImpl;
import org.apache.calcite.sql.validate.SqlConformanceEnum;

/**
 * Parses a query with Calcite's Babel parser, after respelling what that parser lacks or reads with
 * another precedence. This keeps us on a released parser rather than a generated fork of it.
 */
public final class QueryParser {
  private QueryParser() {}

  /** In the result, {@link #offsetOf} tells where a node stands in the source. */
  public static SqlNode parse(SqlText source, List<Token> tokens) {
    TokenFeed feed = new TokenFeed(source, Clauses.respell(Cursor.over(source, tokens)));
    SqlBabelParserImpl parser = new SqlBabelParserImpl(feed);
    parser.setQuotedCasing(Casing.UNCHANGED);
    parser.setUnquotedCasing(Casing.UNCHANGED);
    parser.setIdentifierMaxLength(Integer.MAX_VALUE);
    parser.setConformance(SqlConformanceEnum.BABEL);
    try {
      return parser.SqlStmtEof();
    } catch (ParseException e) {
      throw feed.unexpected(e.currentToken.next);
    } catch (CalciteContextException e) {
      String reason = requireNonNull(e.getCause()).getMessage();
      throw source.error(
          ErrorCode.SYNTAX_ERROR,
          "Syntax error. " + reason + ".",
          Math.max(0, e.getPosColumn() - 1));
    }
  }

  public static int offsetOf(SqlNode node) {
    return Math.max(0, node.getParserPosition().getColumnNum() - 1);
  }
}
